#![allow(dead_code, unused_imports)]
include!("../../support/machine.rs");
use Op::*;

// The advice suits both pieces of the outer `try`, and takes no notice of the inner one.
extab::assemble! {
    #![step = step]
    static PROGRAM: Program<Op> = {
        Push(1), Push(1), Push(1), Push(1),
        try {
            Divide,
            try { Divide, Divide } => INNER [0],
            Push(1), Push(0), Divide,
        } => OUTER,
    OUTER:
        Return,
    INNER:
        Return,
    };
}

fn main() {}
