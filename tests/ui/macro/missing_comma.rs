use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    0..4 => 20 [0]
    4..8 => 20 [0] lasti
    8..12 => 20,
};

fn main() {}
