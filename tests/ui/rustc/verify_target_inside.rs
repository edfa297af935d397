#![allow(dead_code, unused_imports)]
include!("../../support/machine.rs");
use Op::*;

const CODE: &[u8] = &[PUSH, 7, CALL, 0, 0, 0, 0, RETURN, POP, PUSH, 1, RETURN];

static HANDLERS: Table = extab::exception_table! {
    #![verify(CODE, byte_step)]
    2..7 => 10,
};

fn main() {}
