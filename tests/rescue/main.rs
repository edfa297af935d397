//! The `rescue` example's compiler and VM against a tree-walking evaluator.

#[path = "../../examples/rescue/bytecode.rs"]
mod bytecode;
#[path = "../../examples/rescue/compiler.rs"]
mod compiler;
mod conformance;
mod evaluator;
#[path = "../../examples/rescue/programs.rs"]
mod programs;
mod random;
#[allow(dead_code, reason = "only `seeded` is needed here")]
#[path = "../../extab-runtime/tests/runtime/support.rs"]
mod support;
#[path = "../../examples/rescue/syntax.rs"]
mod syntax;
#[path = "../../examples/rescue/unwinding.rs"]
mod unwinding;
#[path = "../../examples/rescue/vm.rs"]
mod vm;

use std::cell::RefCell;
use std::collections::HashMap;

use bytecode::Op;
use evaluator::{Situation, Trace};
use extab::UnwindError;
use proptest::test_runner::TestRunner;
use syntax::{Class, Def};

fn run(program: &[Def]) -> Trace {
    let methods = compiler::compile(program).unwrap();
    let mut printed = Vec::new();
    let outcome = vm::run(&methods, &mut |value| printed.push(value)).map_err(|error| {
        let UnwindError::Uncaught(exception) = error else { panic!("{error}") };
        for &(name, offset) in &exception.traceback {
            let op = methods.iter().find(|m| m.name == name).unwrap().code[offset as usize];
            assert!(matches!(op, Op::Raise(_) | Op::Divide | Op::Call(_)), "blamed {op:?}");
        }
        (exception.class, exception.traceback.iter().map(|(name, _)| *name).collect())
    });
    Trace { printed, outcome }
}

#[test]
fn the_examples_programs() {
    assert_eq!(
        programs::all().map(|(_, program)| run(&program)),
        [
            Trace { printed: vec![], outcome: Ok(102) },
            Trace { printed: vec![2], outcome: Ok(7) },
            Trace {
                printed: vec![3],
                outcome: Err((Class::ZeroDivisionError, vec!["invert", "main"]))
            },
        ]
    );
}

#[test]
fn the_listing_and_the_traceback() {
    let [.., (_, program)] = programs::all();
    let methods = compiler::compile(&program).unwrap();
    let listing = methods[0].to_string();
    let lines: Vec<Vec<&str>> = listing.lines().map(|l| l.split_whitespace().collect()).collect();
    assert_eq!(lines[2], ["0", "0", "┐", "=>", "3", "[0]", "lasti", "Int(0)"]);
    assert_eq!(lines[3], ["1", "1", "┘", "Call(1)"]);
    assert_eq!(
        vm::run(&methods, &mut |_| {}).unwrap_err().into_exception().to_string(),
        "uncaught ZeroDivisionError\n    from invert, offset 2\n    from main, offset 1\n"
    );
}

#[test]
#[should_panic = "an offset must fit 32 bits"]
fn an_offset_is_not_cut_to_fit() {
    assert_eq!(bytecode::to_offset(i64::from(u32::MAX)), u32::MAX);
    bytecode::to_offset(1_i64 << 32);
}

#[test]
fn random_programs_leave_the_same_trace() {
    let programs_with = RefCell::new(HashMap::<Situation, u32>::new());
    let compare = |program: Vec<Def>| {
        let (expected, situations) = evaluator::run(&program);
        assert_eq!(run(&program), expected);
        for situation in situations {
            *programs_with.borrow_mut().entry(situation).or_default() += 1;
        }
        Ok(())
    };
    TestRunner::new(support::seeded(5000)).run(&random::program(), compare).unwrap();

    let programs_with = programs_with.into_inner();
    for situation in Situation::ALL {
        assert!(programs_with[&situation] >= 100, "{situation:?} is rare: {programs_with:?}");
    }
}
