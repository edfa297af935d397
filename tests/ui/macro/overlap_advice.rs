use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    4..8 => 90,
    7..9 => 91,
    10..=20 => 92,
    20..=21 => 93,
    30..=40 => 94,
    35..=45 => 95,
};

fn main() {}
