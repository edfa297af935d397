#![allow(dead_code, unused_imports)]
include!("../../support/machine.rs");
use Op::*;

const CODE: &[u8] = &[PUSH, 1, 0xff, RETURN];

static HANDLERS: Table = extab::exception_table! {
    #![verify(CODE, byte_step)]
};

fn main() {}
