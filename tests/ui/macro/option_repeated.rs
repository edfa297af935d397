use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    #![code_len = 40]
    #![code_len = 50]
    #![overlap = first]
    #![overlap = innermost]
    0..4 => 8,
};

fn main() {}
