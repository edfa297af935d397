use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    4..32 => 38 [0],
    30..40 => 48 [1],
};

fn main() {}
