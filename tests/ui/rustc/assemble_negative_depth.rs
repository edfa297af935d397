#![allow(dead_code, unused_imports)]
include!("../../support/machine.rs");
use Op::*;

extab::assemble! {
    static PROGRAM: Program<Op> = {
        try { Pop } => CATCH [1 - 2],
    CATCH:
        Return,
    };
}

const FOLLOWS: usize = PROGRAM.code().len();

fn main() {}
