use extab::{Table, exception_table};

macro_rules! handlers {
    ($($range:expr => $target:literal),*) => {
        exception_table! { $($range => $target),* }
    };
}

static HANDLERS: Table = handlers!(0..4 => -1, 8..6 => 20);

fn main() {}
