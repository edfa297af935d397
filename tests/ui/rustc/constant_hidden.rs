use extab::{Table, exception_table};

const END: u16 = 6;

static HANDLERS: Table = exception_table! {
    #![overlap = first]
    0..END => 20,
    2..4 => 30,
};

fn main() {}
