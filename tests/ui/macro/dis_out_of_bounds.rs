use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    #![code_len = 19]
    4 to 32 -> 38 [0]
};

fn main() {}
