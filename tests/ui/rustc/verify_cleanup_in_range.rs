#![allow(dead_code, unused_imports)]
include!("../../support/machine.rs");
use Op::*;

const CODE: &[Op] = &[Push(1), Push(0), Divide, Return, Reraise];

static HANDLERS: Table = extab::exception_table! {
    #![verify(CODE, step)]
    0..5 => 4 lasti,
};

fn main() {}
