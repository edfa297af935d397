use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    0...4 => 20,
    4..8 -> 20,
    8..12 = 20,
    12..16: 20,
    16..20 => 20 (1),
    20..24 => 20 [1] lasty,
    24..28 => 20 lasti [1],
    28..32 => 20 [1] [2],
    32..36 => 20 [1, 2],
    36..40 => 20;
    40..44 => 20,,
};

fn main() {}
