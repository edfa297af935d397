use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    #![code_len = -1]
    #![stack_size = -2]
    0..4 => 8,
};

fn main() {}
