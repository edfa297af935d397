use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    0..100 => 200,
    10..20 => 210,
    30..=39 => 220,
};

fn main() {}
