//! The verifier against a naive one, and against running what it accepts.

use std::cell::RefCell;
use std::collections::HashMap;

use proptest::collection::vec;
use proptest::prelude::any;
use proptest::test_runner::TestRunner;

use crate::code_oracle::compare;
use crate::support::seeded;

#[test]
fn it_agrees_with_the_oracle_and_what_it_accepts_runs_safely() {
    let seen = RefCell::new(HashMap::<_, u32>::new());
    let check = |bytes: Vec<u8>| {
        for (form, outcome) in ["flat", "catch"].into_iter().zip(compare(&bytes)) {
            *seen.borrow_mut().entry((form, outcome.map(|caught| caught > 0))).or_default() += 1;
        }
        Ok(())
    };
    TestRunner::new(seeded(30_000)).run(&vec(any::<u8>(), 400), check).unwrap();

    let seen = seen.into_inner();
    for form in ["flat", "catch"] {
        for outcome in [Ok(true), Ok(false), Err(1), Err(2), Err(3), Err(4), Err(5), Err(6)] {
            assert!(seen[&(form, outcome)] >= 100, "{form} {outcome:?} is rare: {seen:?}");
        }
    }
}
