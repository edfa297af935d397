use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    0..2 => 19 [0],
    4 to 32 -> 38 [0]
};

fn main() {}
