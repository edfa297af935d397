use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    #![overlap = first]
    0..8 => 20,
    2..4 => 30,
};

fn main() {}
