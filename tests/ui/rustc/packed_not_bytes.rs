use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    packed = "80010100"
};

fn main() {}
