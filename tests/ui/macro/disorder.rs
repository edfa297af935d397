use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    50..60 => 90,
    0..10 => 70,
    10..20 => 80,
};

fn main() {}
