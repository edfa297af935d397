#![allow(dead_code, unused_imports)]
include!("../../support/machine.rs");
use Op::*;

extab::assemble! {
    #![step = step]
    static PROGRAM: Program<Op> = {
        Push(1), Call(HALVE), Return,
    CATCH:
        Return,
    HALVE:
        try { Push(2), Push(1), Divide } => CATCH,
        Return,
    };
}

const FOLLOWS: usize = PROGRAM.code().len();

fn main() {}
