#![allow(dead_code, unused_imports)]
include!("../../support/machine.rs");
use Op::*;

extab::assemble! {
    #![step = step]
    static PROGRAM: Program<Op> = {
        Push(1)
        Push(2);
        #[cfg(test)] Pop,
        /// Adds.
        Add,
        try { Divide },
        try Divide => CATCH,
        ..,
    LABEL [1]:
    CATCH:
        Return,
    };
}

const FOLLOWS: usize = PROGRAM.code().len();

fn main() {}
