use extab::{Table, exception_table};

const LEN: i32 = -4;

static HANDLERS: Table = exception_table! {
    #![code_len = LEN]
    0..2 => 4,
};

fn main() {}
