#![allow(dead_code, unused_imports)]
include!("../../support/machine.rs");
use Op::*;

extab::assemble! {
    #![step = step]
    static PROGRAM: Program<Op> = {
    fn ONE [1]:
    fn TWO [2]:
        Return,
    };
}

const FOLLOWS: usize = PROGRAM.code().len();

fn main() {}
