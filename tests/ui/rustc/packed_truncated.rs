use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    packed = [0x80, 0x01, 0x02, 0x40]
};

fn main() {}
