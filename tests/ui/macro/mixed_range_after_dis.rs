use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    4 to 32 -> 38 [0]
    38..40 => 48 [1] lasti,
};

fn main() {}
