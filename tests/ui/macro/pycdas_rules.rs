use extab::{Table, exception_table};

static T0: Table = exception_table! {
    [Exception Table]
    4 to 12 -> 14 [0]
    10 to 14 -> 14 [0]
    16 to 16 -> 14 [0]
};

fn main() {}
