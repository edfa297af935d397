use extab::{Table, exception_table};

const BEFORE: i8 = -1;
const WRAPS_TO_EIGHT: u64 = (1 << 32) + 8;

static HANDLERS: Table = exception_table! {
    BEFORE..2 => 0,
    2..4 => WRAPS_TO_EIGHT,
    4..6 => u128::MAX,
    6..8 => 17 << 28,
    8..10 => 0 [i64::MIN],
};

fn main() {}
