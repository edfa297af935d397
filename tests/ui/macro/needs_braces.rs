use extab::{Table, exception_table};

static T0: Table = exception_table! {
    0..'a: { break 'a 4 } => 9,
};

fn main() {}
