#![allow(dead_code, unused_imports)]
include!("../../support/machine.rs");
use Op::*;

const CODE: &[Op] = &[Push(7), Push(1), Push(0), Divide, Divide, Return, Jump(5), Return];

static HANDLERS: Table = extab::exception_table! {
    #![verify(CODE, step)]
    #![overlap = first]
    2..4 => 7 [1],
    1..5 => 6 [1],
};

fn main() {}
