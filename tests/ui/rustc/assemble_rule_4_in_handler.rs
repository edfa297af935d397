#![allow(dead_code, unused_imports)]
include!("../../support/machine.rs");
use Op::*;

extab::assemble! {
    #![step = step]
    static PROGRAM: Program<Op> = {
        Jump(START),
    FIRST:
        try { Return } => SECOND [1],
    SECOND:
        Return,
    START:
        try { Push(1), Return } => FIRST,
    };
}

const FOLLOWS: usize = PROGRAM.code().len();

fn main() {}
