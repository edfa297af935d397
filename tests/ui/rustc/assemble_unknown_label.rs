#![allow(dead_code, unused_imports)]
include!("../../support/machine.rs");
use Op::*;

extab::assemble! {
    #![step = step]
    static PROGRAM: Program<Op> = {
        Push(1),
        Jump(DNOE),
    DONE:
        Return,
    };
}

const FOLLOWS: usize = PROGRAM.code().len();

fn main() {}
