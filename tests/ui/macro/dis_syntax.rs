use extab::{Table, exception_table};

static HANDLERS: Table = exception_table! {
    ExceptionTable:
      0 to 2 => 38 [0]
      4 to 6 -> 38
      8 to 10 -> 38 [0],
      12 to END -> 38 [0]
      16 - 18 -> 38 [0]
      20 to 22 -> 38 [0] lasty
      24 to 26 -> 38 [0]
};

fn main() {}
