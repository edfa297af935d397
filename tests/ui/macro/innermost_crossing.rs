use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    #![overlap = innermost]
    0..6 => 20,
    4..10 => 30,
};

fn main() {}
