use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    4..8 => 20,
    4..8 => 30,
};

fn main() {}
