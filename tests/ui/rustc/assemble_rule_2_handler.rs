#![allow(dead_code, unused_imports)]
include!("../../support/machine.rs");
use Op::*;

extab::assemble! {
    #![step = step]
    static PROGRAM: Program<Op> = {
        Push(7),
        try { Push(1), Push(0), Divide } => CATCH lasti,
    DONE:
        Add, Return,
    CATCH:
        Jump(DONE),
    };
}

const FOLLOWS: usize = PROGRAM.code().len();

fn main() {}
