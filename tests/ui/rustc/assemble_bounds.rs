#![allow(dead_code, unused_imports)]
include!("../../support/machine.rs");
use Op::*;

extab::assemble! {
    #![stack_size = 2]
    static PROGRAM: Program<Op> = {
        try { Pop } => CATCH [2],
    CATCH:
        Return,
    };
}

const FOLLOWS: usize = PROGRAM.code().len();

fn main() {}
