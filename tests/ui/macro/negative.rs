use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    -1..2 => 0,
    2..-4 => 0,
    4..6 => -8,
    6..8 => 0 [-1],
};

fn main() {}
