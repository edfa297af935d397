#![allow(dead_code, unused_imports)]
include!("../../support/machine.rs");
use Op::*;

const CODE: &[Op] = &[Push(1), JumpIfZero(3), Push(2), Return];

static HANDLERS: Table = extab::exception_table! {
    #![verify(CODE, step)]
};

fn main() {}
