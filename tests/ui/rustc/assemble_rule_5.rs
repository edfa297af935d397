#![allow(dead_code, unused_imports)]
include!("../../support/machine.rs");
use Op::*;

extab::assemble! {
    #![step = step]
    static PROGRAM: Program<Op> = {
        try {
            Push(1), Return,
    CLEANUP:
            Reraise,
        } => CLEANUP lasti,
    };
}

const FOLLOWS: usize = PROGRAM.code().len();

fn main() {}
