#![allow(dead_code, unused_imports)]
include!("../../support/machine.rs");
use Op::*;

const CLEANUP: &[Op] = &[Push(1), Push(0), Divide, Return, Push(1), Pop, Reraise];

static FOR_EVER: Table = extab::exception_table! {
    #![verify(CLEANUP, step)]
    0..7 => 4 lasti,
};

static IN_A_CLAUSE: extab::CatchTable<char> = extab::catch_table! {
    #![verify(CLEANUP, step)]
    0..3 => 4 lasti for 'a',
    0..7 => 4 lasti for 'b',
};

const fn receives_six(_: &[u8], _: u32) -> Step {
    Step::new(1, 0, 0).stop().receives(6)
}

static TOO_DEEP: Table = extab::exception_table! {
    #![verify([0, 0], receives_six)]
    #![stack_size = 5]
    0..1 => 1,
};

const fn contradicts(_: &[u8], _: u32) -> Step {
    Step::new(1, 0, 0).always_raises().never_raises()
}

extab::assemble! {
    #![step = contradicts]
    static PROGRAM: Program<u8> = { 0 };
}

fn main() {}
