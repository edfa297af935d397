#![allow(dead_code, unused_imports)]
include!("../../support/machine.rs");
use Op::*;

extab::assemble! {
    #![step = byte_step]
    static PROGRAM: Program<u8> = {
        ..push(1),
        ..[1_u16],
        ..POP,
        RETURN,
    };
}

const FOLLOWS: usize = PROGRAM.code().len();

fn main() {}
