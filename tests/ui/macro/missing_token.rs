use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    ..4 => 20,
    4.. => 20,
    4..=> 20,
    8 => 20,
    10..12 20,
    12..14 =>,
    14..16 => [1],
    16..18 => 20 [],
    18..20 + => 20,
    20..22
};

fn main() {}
