use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    8..4 => 20,
    13..=12 => 20,
};

fn main() {}
