use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    4..8 => 20,
    packed = [128, 1, 1, 0],
};

fn main() {}
