#![allow(dead_code, unused_imports)]
include!("../../support/machine.rs");
use Op::*;

const CODE: &[Op] = &[Push(9), Push(7), Push(1), Push(0), Divide, Add, Return, Jump(5)];

static HANDLERS: Table = extab::exception_table! {
    #![verify(CODE, step)]
    2..5 => 7 [1],
};

fn main() {}
