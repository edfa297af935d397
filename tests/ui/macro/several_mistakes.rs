use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    0..8 => 50,
    6..10 => 50,
    12..12 => 50,
    14..16 -> 50,
    18..20 => -1,
    30..32 => 50,
    22..24 => 50,
};

// Using the broken table must not add errors.
const _: () = assert!(HANDLERS.lookup(14).is_some());

fn main() {}
