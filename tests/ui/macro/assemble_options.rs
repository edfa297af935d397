#![allow(dead_code, unused_imports)]
include!("../../support/machine.rs");
use Op::*;

extab::assemble! {
    #![code_len = 4]
    #![step]
    static PROGRAM: Program<Op> = {
        Return,
    };
}

const FOLLOWS: usize = PROGRAM.code().len();

fn main() {}
