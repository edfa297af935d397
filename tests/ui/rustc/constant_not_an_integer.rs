use extab::{Table, exception_table};

const CATCH: f64 = 8.5;

static HANDLERS: Table = exception_table! {
    0..4 => CATCH,
};

fn main() {}
