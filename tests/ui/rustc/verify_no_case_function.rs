#![allow(dead_code, unused_imports)]
include!("../../support/machine.rs");
use Op::*;

const CODE: &[Op] = &[Push(0), Switch(&[0])];

static HANDLERS: Table = extab::exception_table! {
    #![verify(CODE, step)]
};

fn main() {}
