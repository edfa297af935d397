#![allow(dead_code)]

const DONE: u32 = 9;

macro_rules! done {
    () => {
        DONE
    };
}

extab::assemble! {
    static PROGRAM: extab::Program<u32> = { done!(), fn ONE: DONE: 1, fn OTHER: DONE: 2 };
}

fn main() {}
