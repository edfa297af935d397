use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    packed =
};

fn main() {}
