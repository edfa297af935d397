use extab::{Table, exception_table};

const CODE: [u8; 4] = [0; 4];
const STACK: u8 = 2;

static HANDLERS: Table = exception_table! {
    #![code_len = CODE.len()]
    #![stack_size = STACK]
    0..2 => 4,
    2..3 => 3 [1] lasti,
    3..5 => 3,
};

fn main() {}
