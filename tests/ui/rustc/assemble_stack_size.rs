#![allow(dead_code, unused_imports)]
include!("../../support/machine.rs");
use Op::*;

extab::assemble! {
    #![step = step]
    #![stack_size = 1]
    static PROGRAM: Program<Op> = {
        Push(1), Push(2),
        Add,
        Return,
    };
}

const FOLLOWS: usize = PROGRAM.code().len();

fn main() {}
