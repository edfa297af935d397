use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    0..1 => 1.5,
    1..2 => "catch",
    2..3 => 300u8,
    3..4 => 38px,
};

fn main() {}
