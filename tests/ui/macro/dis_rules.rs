use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    ExceptionTable:
      4 to 32 -> 38 [0]
      32 to 40 -> 48 [1] lasti
      60 to 58 -> 70 [0]
      62 to 64 -> 2147483648 [0]
};

fn main() {}
