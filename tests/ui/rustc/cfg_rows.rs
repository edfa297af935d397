use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    #[cfg(any())]
    0..9 => 20,
    0..4 => 20,
    #[cfg(all())]
    2..6 => 30,
};

fn main() {}
