#![allow(dead_code, unused_imports)]
include!("../../support/machine.rs");
use Op::*;

const CODE: &[Op] = &[Push(7), Push(1), Push(0), Divide, Divide, Return, Return, Return];

// The first row covers the instruction at fault, and the second has the same handler as the third.
static HANDLERS: Table = extab::exception_table! {
    #![verify(CODE, step)]
    #![overlap = innermost]
    0..5 => 6 [0],
    1..2 => 7 [1],
    4..5 => 7 [1],
};

fn main() {}
