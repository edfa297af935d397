use extab::{Table, exception_table};

const END: u16 = 6;

static HANDLERS: Table = exception_table! {
    0..2 => END - 10,
    2..4 => 8,
    4..6 => 8,
};

fn main() {}
