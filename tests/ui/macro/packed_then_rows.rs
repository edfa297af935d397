use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    packed = [128, 1, 1, 0],
    4..8 => 20,
};

fn main() {}
