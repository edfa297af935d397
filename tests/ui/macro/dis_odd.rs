use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    3 to 8 -> 12 [0]
    10 to 13 -> 20 [0]
    14 to 16 -> 21 [0]
};

fn main() {}
