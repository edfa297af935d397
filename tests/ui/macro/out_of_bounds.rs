use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    #![code_len = 40]
    #![stack_size = 3]
    0..4 => 40,
    4..8 => 39 [2] lasti,
    8..12 => 39 [3],
    12..41 => 39 [2],
};

fn main() {}
