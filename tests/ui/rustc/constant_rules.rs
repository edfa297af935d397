use extab::{Table, exception_table};

const TRY: usize = 4;
const CATCH: usize = 38;

static HANDLERS: Table = exception_table! {
    TRY..TRY + 28 => CATCH,
    30..40 => CATCH [1],
    CATCH + 10..CATCH + 10 => CATCH,
    60..TRY => CATCH,
    90..92 => CATCH,
    80..82 => CATCH,
};

// Using the broken table must not add errors.
const _: () = assert!(HANDLERS.lookup(48).is_some());

fn main() {}
