use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    0..4 => CATCH,
    4..8 => 12,
};

fn main() {}
