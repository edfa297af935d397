use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    1073741824..1073741825 => 0,
    0..1073741824 => 0,
    0..1 => 0x4000_0000,
    1..2 => 0 [536870912],
};

fn main() {}
