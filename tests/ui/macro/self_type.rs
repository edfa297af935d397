use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    Self::TRY..8 => 20,
};

fn main() {}
