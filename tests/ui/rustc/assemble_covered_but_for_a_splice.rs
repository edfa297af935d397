#![allow(dead_code, unused_imports)]
include!("../../support/machine.rs");
use Op::*;

extab::assemble! {
    static PROGRAM: Program<u8> = {
        try { ..[], try { POP } => CATCH [0] } => CATCH [1],
    CATCH:
        RETURN,
    };
}

const FOLLOWS: usize = PROGRAM.code().len();

fn main() {}
