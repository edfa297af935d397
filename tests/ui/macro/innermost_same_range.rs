use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    #![overlap = innermost]
    0..6 => 20,
    0..6 => 30,
};

fn main() {}
