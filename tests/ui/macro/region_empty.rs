use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    #![overlap = innermost]
    0..8 => 20,
    4..4 => 30,
};

fn main() {}
