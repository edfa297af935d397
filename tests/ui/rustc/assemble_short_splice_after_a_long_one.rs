#![allow(dead_code, unused_imports)]
include!("../../support/machine.rs");
use Op::*;

extab::assemble! {
    #![step = byte_step]
    static PROGRAM: Program<u8> = {
        ..[PUSH, 1, PUSH, 2, ADD],
        ..[PUSH],
        RETURN,
        RETURN,
    };
}

fn main() {}
