use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    4..4 => 20,
};

fn main() {}
