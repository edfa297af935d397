#![allow(dead_code, unused_imports)]
include!("../../support/machine.rs");
use Op::*;

const fn not_case(_: &[Op], _: u32, _: u32) -> Step {
    Step::new(1, 0, 0)
}

static HANDLERS: Table = extab::exception_table! {
    #![verify([Push(0), Switch(&[0])], step, not_case)]
};

fn main() {}
