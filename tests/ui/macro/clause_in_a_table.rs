use extab::{Table, exception_table};

static T0: Table = exception_table! {
    0..8 => 20 for Class::Io,
};

fn main() {}
