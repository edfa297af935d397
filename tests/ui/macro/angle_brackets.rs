use extab::{CatchTable, Program, Table, assemble, catch_table, exception_table};

trait Layout {
    const START: u32;
}

impl Layout for u8 {
    const START: u32 = 4;
}

static ONE_ROW: Table = exception_table!(< 4..32 => 38 [0] >);
static NO_ROW: Table = exception_table!(<>);
static ROWS: Table = exception_table!(<4..32 => 38, 38..40 => 48 [1] lasti,>);
static EACH_ROW: Table = exception_table! { <4..32 => 38>, <38..40 => 48>, };
static NAMED: Table = exception_table!(<<u8 as Layout>::START..9 => 0>);
static PASTED: Table = exception_table!(< 4 to 32 -> 38 [0] >);
static PACKED: Table = exception_table!(< packed = [132, 28, 38, 0] >);
static OPTION_INSIDE: Table = exception_table!(< #![code_len = 64] 4..32 => 38 >);
static OPTION_OUTSIDE: Table = exception_table!(#![code_len = 64] < 4..32 => 38 >);
static CLAUSES: CatchTable<u8> = catch_table!(< 4..32 => 38 for 1 >);
assemble!(< static PROGRAM: Program<u8> = { 1, pub END: 2 }; >);
assemble!(< static NO_SEMICOLON: Program<u8> = { 1 } >;);

// These have no error.
static PATH: Table = exception_table!(<u8 as Layout>::START..9 => 0);
static BOTH_ENDS: CatchTable<Option<u8>> = catch_table!(<u8>::MIN..9 => 0 for None::<u8>);

fn main() {
    let _ = (PROGRAM.code(), END, NO_SEMICOLON.code());
}
