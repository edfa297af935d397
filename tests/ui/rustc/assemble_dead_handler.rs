#![allow(dead_code, unused_imports)]
include!("../../support/machine.rs");
use Op::*;

// The handler comes first, but it is dead only because its `try` is.
extab::assemble! {
    #![step = step]
    #![case = case]
    static PROGRAM: Program<Op> = {
        Push(0), Switch(&[DONE]),
    CATCH:
        Pop, Push(0), Switch(&[DONE]),
    DONE:
        Push(1), Return,
    FORGOTTEN:
        try { Push(1), Push(0), Divide } => CATCH,
        Return,
    };
}

// A switch that stops does not run on into what follows its cases.
extab::assemble! {
    #![step = step]
    #![case = case]
    static AFTER_SWITCH: Program<Op> = {
        Push(0), Switch(&[DONE]),
        Pop,
    DONE:
        Push(1), Return,
    };
}

// Two handlers that are reached only from each other.
extab::assemble! {
    #![step = step]
    static EACH_OTHER: Program<Op> = {
        Push(1), Return,
    FIRST:
        Push(0), try { Push(1), Call(0) } => SECOND, Return,
    SECOND:
        Push(0), try { Push(1), Call(0) } => FIRST, Return,
    };
}

fn main() {}
