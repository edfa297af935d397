#![allow(dead_code, unused_imports)]
include!("../../support/machine.rs");
use Op::*;

extab::assemble! {
    #![step = step]
    static PROGRAM: Program<Op> = {
        try {} => CATCH,
        try {
            try { Push(1) } => CATCH,
        } => CATCH,
    CATCH:
        Return,
    };
}

const FOLLOWS: usize = PROGRAM.code().len();

fn main() {}
