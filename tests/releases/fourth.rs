//! A program written against the fourth release, `d521ffe`: every public item, trait and macro form
//! that it added.
//!
//! Never edit this file. If it stops compiling or passing, so do users' programs. `.ci/run` checks
//! it against its checksum.

#![deny(warnings)]

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};

use extab::FlowWarningKind::{
    DeadTry, FallsIntoHandler, JumpLeavesBlockOpen, ReturnLeavesBlockOpen,
};
use extab::{
    Block, Builder, CatchTable, Entry, Error, ErrorKind, Flow, FlowWarning, FlowWarningKind,
    Program, Step, assemble, catch_table, exception_table,
};

const NOP: Step = Step::new(1, 0, 0);
const POP: Step = Step::new(1, 1, 0);
const PUSH: Step = Step::new(1, 0, 1);
const RETURN: Step = NOP.stop().never_raises();

fn enter(target: u32) -> (Step, Option<Block>) {
    (NOP, Some(Block::Enter { target, lasti: false }))
}

fn warnings(flow: &Flow) -> Vec<(FlowWarningKind, u32)> {
    let warnings: Result<Vec<FlowWarning>, Error> = flow.warnings();
    warnings.unwrap().iter().map(|warning| (warning.kind(), warning.offset())).collect()
}

#[test]
fn traits() {
    fn is_plain<T: Copy + Debug + Eq + Hash + Send + Sync + Unpin + 'static>() {}
    fn is_unwind_safe<T: UnwindSafe + RefUnwindSafe>() {}
    fn prints<T: Display>() {}
    is_plain::<FlowWarning>();
    is_plain::<FlowWarningKind>();
    is_unwind_safe::<(FlowWarning, FlowWarningKind)>();
    prints::<FlowWarning>();
    let kinds = [FallsIntoHandler, JumpLeavesBlockOpen, ReturnLeavesBlockOpen, DeadTry];
    assert_eq!(kinds.map(|kind| kind as u8), [0, 1, 2, 3]);
}

#[test]
fn warnings_of_blocks() {
    let (leave, ret, pop) = ((NOP, Some(Block::Leave(1))), (RETURN, None), (POP, None));
    assert_eq!(warnings(&Flow::from_blocks([enter(3), leave, ret, pop, ret])), []);

    let jump = (NOP.branch(4, 0, 0).stop(), None);
    let left_open = Flow::from_blocks([enter(2), jump, pop, ret, ret]);
    assert_eq!(warnings(&left_open), [(JumpLeavesBlockOpen, 1), (ReturnLeavesBlockOpen, 4)]);

    let falling = Flow::from_blocks([enter(3), leave, (PUSH, None), pop, ret]);
    assert_eq!(warnings(&falling), [(FallsIntoHandler, 2)]);
    assert_eq!(warnings(&Flow::from_blocks([ret, enter(3), leave, ret])), [(DeadTry, 1)]);
}

#[test]
fn warnings_of_entries_and_of_a_builder() -> Result<(), Error> {
    let entry = Entry { start: 0, end: 1, target: 1, depth: 0, lasti: false };
    let flow = Flow::from_entries([entry], [PUSH, POP, RETURN]);
    assert_eq!(warnings(&flow), [(FallsIntoHandler, 0)]);

    let mut builder = Builder::new();
    let handler = builder.declare_inferred(false);
    builder.enter(handler, 1)?;
    builder.leave(handler, 2)?;
    builder.bind(handler, 2)?;
    assert_eq!(warnings(&Flow::from_builder(builder, [RETURN; 3])), [(DeadTry, 1)]);
    Ok(())
}

#[test]
fn a_warning_prints_and_an_error_comes_first() {
    let flow = Flow::from_blocks([enter(2), (RETURN, None), (RETURN, None)]);
    let warning = flow.warnings().unwrap()[0];
    let (headline, whole) = (warning.to_string(), format!("{warning:#}"));
    assert!(!headline.contains('\n') && whole.starts_with(&format!("{headline}\n")));
    assert!(flow.listing(|at| at).to_string().contains(&headline));

    let error = Flow::from_entries([], [POP, RETURN]).warnings().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Verification);
}

#[test]
#[allow(clippy::never_loop, reason = "a loop is one of the forms")]
fn any_expression_in_a_table() {
    const BYTES: &[u8] = &[132, 28, 38, 0];
    let labelled = exception_table! { packed = 'bytes: loop { break 'bytes BYTES } };
    let with_keywords =
        exception_table! { match BYTES.len() { 4 => 4, _ => 0 }..loop { break 32 } => 38 };
    assert_eq!([labelled.as_bytes(), with_keywords.as_bytes()], [BYTES; 2]);

    static HALVING: CatchTable<fn(&mut u8)> = catch_table! { 0..4 => 9 for |x| *x /= 2 };
    let mut value = 8;
    HALVING.covering(0).for_each(|clause| (clause.catches)(&mut value));
    assert_eq!(value, 4);
}

#[test]
fn any_expression_in_a_program() {
    static LIMIT: u8 = 9;
    assemble! {
        static THREADED: Program<fn(&mut u8)> = {
            |x| *x = 3,
            |x| *x <<= 2,
            |x| for step in 1..3 { *x += step },
            |x| 'halving: while *x > 0 { if *x < LIMIT { break 'halving } *x /= 2 },
        };
    }
    assemble! {
        static CHECKED: Program<fn(u8) -> Option<u8>> = { |x| x.checked_sub(1)?.checked_sub(1) };
    }
    assemble! {
        static POINTERS: Program<fn() -> *const u8> = { || &raw const LIMIT };
    }
    let mut value = 0;
    THREADED.code().iter().for_each(|function| function(&mut value));
    assert_eq!((value, CHECKED.code()[0](5)), (7, Some(3)));
    assert!(std::ptr::eq(POINTERS.code()[0](), &raw const LIMIT));
}

#[test]
fn a_macro_sees_the_labels_of_its_own_function() {
    macro_rules! done {
        () => {
            DONE
        };
    }
    assemble! {
        static WORDS: Program<u32> = {
            ..[done!(); 2], DONE:
        fn SECOND:
            try { done!() } => DONE [done!()], DONE: done!(),
        };
    }
    assert_eq!(WORDS.code(), [2, 2, 3, 3]);
    assert_eq!(WORDS.handlers(), exception_table! { 2..3 => 3 [3] });
}
