use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    ExceptionTable:
      L1 to L2 -> L3 [0]
      L3 to L4 -> L6 [1] lasti
};

fn main() {}
