use extab::{Table, exception_table};

const END: u16 = 6;

static HANDLERS: Table = exception_table! {
    #![overlap = innermost]
    0..END => 20,
    4..10 => 30,
    12..14 => 20,
    12..14 => 30,
};

fn main() {}
