use extab::{Table, exception_table};

const END: u8 = 4;

static HANDLERS: Table = exception_table! {
    0..END => 20,
    4..8 -> 20,
    2..3 => 20,
};

fn main() {}
