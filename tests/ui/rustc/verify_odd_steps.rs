#![allow(dead_code, unused_imports)]
include!("../../support/machine.rs");
use Op::*;

const fn stray_case(_: &[u8], _: u32) -> Step {
    Step::case(0, 0, 0)
}

const fn endless_switch(_: &[u8], _: u32) -> Step {
    Step::new(1, 0, 0).switch(u32::MAX).stop()
}

static STRAY: Table = extab::exception_table! { #![verify([0], stray_case)] };
static ENDLESS: Table = extab::exception_table! { #![verify([0], endless_switch)] };

fn main() {}
