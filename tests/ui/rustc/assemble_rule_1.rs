#![allow(dead_code, unused_imports)]
include!("../../support/machine.rs");
use Op::*;

extab::assemble! {
    #![step = byte_step]
    static PROGRAM: Program<u8> = {
        try { PUSH } => CATCH,
        1,
    CATCH:
        RETURN,
    };
}

const FOLLOWS: usize = PROGRAM.code().len();

fn main() {}
