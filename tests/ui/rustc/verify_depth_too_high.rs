#![allow(dead_code, unused_imports)]
include!("../../support/machine.rs");
use Op::*;

const CODE: &[Op] = &[Push(7), Push(1), Push(0), Divide, Add, Return, Jump(4)];

static HANDLERS: Table = extab::exception_table! {
    #![verify(CODE, step)]
    1..4 => 6 [2],
};

fn main() {}
