//! `Flow`, from each of its three kinds of input.

use std::cell::Cell;

use extab_runtime::{Block, Builder, Entry, ErrorKind, Flow, Step};
use proptest::collection::vec;
use proptest::prelude::any;
use proptest::test_runner::TestRunner;

use crate::flow_oracle::{check, compare};
use crate::support::{LIMIT, assert_error, entry, seeded};

const PUSH: Step = Step::new(1, 0, 1).never_raises();
const POP: Step = Step::new(1, 1, 0).never_raises();
const DIVIDE: Step = Step::new(1, 2, 1);
const NOP: Step = Step::new(1, 0, 0);
const HALT: Step = NOP.stop().never_raises();

type Instruction = (Step, Option<Block>);

const fn jump(target: u32) -> Step {
    HALT.branch(target, 0, 0)
}

const fn enter(target: u32) -> Instruction {
    (NOP.never_raises(), Some(Block::Enter { target, lasti: false }))
}

const fn leave(count: u32) -> Instruction {
    (NOP.never_raises(), Some(Block::Leave(count)))
}

const fn plain(step: Step) -> Instruction {
    (step, None)
}

fn rows(flow: &Flow) -> String {
    flow.table().unwrap().as_table().to_string().replace('\n', " ").trim_end().into()
}

fn blocks(code: &[Instruction]) -> Flow {
    let flow = Flow::from_blocks(code.to_vec());
    check(&flow, &code.iter().map(|(step, _)| *step).collect::<Vec<_>>());
    flow
}

#[track_caller]
fn refuses(code: &[Instruction], offset: u32, message: &str) {
    assert_error(blocks(code).table(), ErrorKind::Verification, message);
    assert_eq!(blocks(code).stack_size().unwrap_err().offset(), Some(offset));
}

/// Each handler is inferred, and is given as its target and the ranges that it covers.
fn inferred(handlers: &[(Option<u32>, &[[u32; 2]])], steps: &[Step]) -> Flow {
    let mut builder = Builder::new();
    for (target, ranges) in handlers {
        let handler = builder.declare_inferred(false);
        for [start, end] in *ranges {
            builder.enter(handler, *start).and_then(|()| builder.leave(handler, *end)).unwrap();
        }
        target.iter().for_each(|&target| builder.bind(handler, target).unwrap());
    }
    let flow = Flow::from_builder(builder, steps.to_vec());
    check(&flow, steps);
    flow
}

#[test]
fn any_input_agrees_with_the_oracles() {
    let accepted = [const { Cell::new(0) }; 3];
    let count = |bytes: Vec<u8>| {
        accepted.iter().zip(compare(&bytes)).for_each(|(n, is)| n.set(n.get() + u32::from(is)));
        Ok(())
    };
    TestRunner::new(seeded(20_000)).run(&vec(any::<u8>(), 500), count).unwrap();
    assert!(accepted.iter().all(|count| count.get() >= 100), "{accepted:?}");
}

#[test]
fn depths_are_those_of_instructions_that_are_reached() {
    let steps = [PUSH, Step::new(3, 0, 1), HALT, PUSH, HALT];
    let flow = Flow::from_entries([entry(1..4, 6, 1)], steps);
    let depths = [0, 1, 2, 4, 5, 6, 7, u32::MAX].map(|offset| flow.depth(offset));
    assert_eq!(depths, [Some(0), Some(1), None, Some(2), None, Some(2), None, None]);
    let flow = Flow::from_entries([], [PUSH, DIVIDE, HALT]);
    assert_eq!([0, 1, 2].map(|offset| flow.depth(offset)), [Some(0), Some(1), None]);
    assert_eq!(Flow::from_entries([], []).depth(0), None);
}

#[test]
fn entries_that_overlap_have_a_stack_size_but_no_table() {
    let flow = Flow::from_entries(
        [entry(0..2, 2, 0), entry(9..9, 0, 0), entry(1..2, 3, 0)],
        [NOP, HALT, HALT, HALT],
    );
    assert_eq!(flow.stack_size(), Ok(1));
    let message = "entry 2 (against entry 0): range 1..2 overlaps 0..2; for nested handlers use `from_regions`";
    assert_error(flow.table(), ErrorKind::Conflict, message);
    assert_eq!(
        rows(&Flow::from_entries([entry(0..0, 9, 0), entry(0..1, 1, 0)], [HALT; 2])),
        "0..1 => 1 [0],"
    );
    let reversed = Flow::from_entries([Entry { start: 2, ..entry(0..1, 0, 0) }], [HALT; 3]);
    assert_eq!(reversed.stack_size().unwrap_err().kind(), ErrorKind::InvalidRange);
}

#[test]
fn an_inferred_handler_keeps_what_is_there_where_it_is_first_entered() {
    let steps = [PUSH, PUSH, NOP, HALT, HALT];
    assert_eq!(rows(&inferred(&[(Some(4), &[[1, 1], [2, 3]])], &steps)), "2..3 => 4 [1],");
    // The first is entered only in the handler of the second.
    let steps = [jump(4), PUSH, NOP, HALT, NOP, HALT, HALT];
    let flow = inferred(&[(Some(6), &[[2, 3]]), (Some(1), &[[4, 5]])], &steps);
    assert_eq!((rows(&flow).as_str(), flow.stack_size()), ("2..3 => 6 [2], 4..5 => 1 [0],", Ok(3)));
}

#[test]
fn a_handler_that_is_entered_in_dead_code_is_dropped_unless_it_covers_live_code() {
    for target in [Some(2), Some(9), None] {
        let flow = inferred(&[(target, &[[1, 2]])], &[HALT, NOP, PUSH, HALT]);
        assert_eq!((rows(&flow).as_str(), flow.stack_size()), ("", Ok(0)));
    }
    assert_error(
        inferred(&[(Some(4), &[[1, 3]])], &[jump(2), NOP, NOP, HALT, HALT]).table(),
        ErrorKind::Verification,
        "handler 0: control enters the range at 2, past its start at 1, so its depth may depend on the handler itself; `declare` it with a depth of 0",
    );
}

#[test]
fn a_builder_is_refused_as_finish_would_refuse_it() {
    let unbound = "handler 0: it has no target; call `bind` before `finish`";
    assert_error(
        inferred(&[(None, &[[0, 1]])], &[HALT]).table(),
        ErrorKind::BuilderMisuse,
        unbound,
    );
    let mut builder = Builder::new();
    let handler = builder.declare(0, false);
    builder.enter(handler, 1).unwrap();
    let flow = Flow::from_builder(builder, [NOP, NOP, HALT]);
    assert_eq!(flow.stack_size().unwrap_err().kind(), ErrorKind::BuilderMisuse);
    assert!(flow.listing(|at| at).to_string().lines().nth(3).unwrap().contains("never left"));

    let steps = [HALT.entry_point(LIMIT), HALT];
    let too_deep = inferred(&[(Some(1), &[[0, 1]])], &steps).stack_size();
    assert_eq!(too_deep.unwrap_err().kind(), ErrorKind::TooLarge);
}

#[test]
fn finish_names_flow_if_an_inferred_handler_covers_code() {
    let covering = |end| {
        let mut builder = Builder::new();
        let handler = builder.declare_inferred(true);
        builder.enter(handler, 0).and_then(|()| builder.leave(handler, end)).unwrap();
        builder.finish()
    };
    assert!(covering(0).unwrap().is_empty());
    let message = "handler 0: its depth is inferred, which takes the code's steps; call `Flow::from_builder` in place of `finish`";
    assert_error(covering(1), ErrorKind::BuilderMisuse, message);
}

#[test]
fn truncate_forgets_a_first_enter_in_what_it_drops() {
    let depth_after = |entered, is_left, kept| {
        let mut builder = Builder::new();
        let handler = builder.declare_inferred(false);
        builder.enter(handler, entered).unwrap();
        if is_left {
            builder.leave(handler, 5).unwrap();
        }
        builder.truncate(kept);
        if is_left {
            builder.enter(handler, 4).unwrap();
        }
        builder.leave(handler, 5).and_then(|()| builder.bind(handler, 6)).unwrap();
        let flow = Flow::from_builder(builder, [PUSH, PUSH, PUSH, PUSH, NOP, HALT, HALT]);
        flow.table().unwrap().lookup(4).unwrap().depth
    };
    assert_eq!([1, 2, 3].map(|entered| depth_after(entered, true, 2)), [1, 4, 4]);
    assert_eq!([1, 2, 3].map(|entered| depth_after(entered, false, 2)), [1, 2, 2]);
}

#[test]
fn a_block_takes_effect_after_its_instruction_and_follows_control() {
    let code = [
        enter(7),
        plain(jump(4)),
        leave(1),
        plain(HALT),
        enter(8),
        leave(1),
        plain(jump(2)),
        plain(HALT),
        plain(HALT),
    ];
    let expected = "1..3 => 7 [0], 4..5 => 7 [0], 5..6 => 8 [0], 6..7 => 7 [0], 8..9 => 7 [0],";
    assert_eq!(rows(&blocks(&code)), expected);
    // Dead code and other functions get nothing, and a return may leave a block open.
    let code = [enter(4), plain(HALT), plain(NOP), plain(HALT.entry_point(0)), plain(HALT)];
    assert_eq!(rows(&blocks(&code)), "1..2 => 4 [0],");
}

#[test]
fn a_handler_keeps_what_the_entering_instruction_leaves_alone() {
    let with = (Step::new(1, 1, 2), Some(Block::Enter { target: 4, lasti: true }));
    let flow = blocks(&[plain(PUSH), plain(PUSH), with, plain(HALT), plain(HALT.receives(6))]);
    assert_eq!((rows(&flow).as_str(), flow.stack_size()), ("3..4 => 4 [1] lasti,", Ok(8)));
    let stopping = (HALT, enter(1).1);
    assert_eq!(blocks(&[stopping, plain(HALT)]).stack_size(), Ok(0));
}

#[test]
fn two_instructions_may_enter_one_handler() {
    let code = [
        plain(NOP.branch(3, 0, 0)),
        enter(6),
        plain(jump(4)),
        enter(6),
        leave(1),
        plain(HALT),
        plain(HALT),
    ];
    assert_eq!(rows(&blocks(&code)), "2..3 => 6 [0], 4..5 => 6 [0],");
}

const FORGOTTEN: &str = "leave the block before the branch at";

#[test]
fn a_forgotten_leave_is_blamed_on_its_own_branch_however_far_it_is_carried() {
    // loop { loop { try { if .. { break } } catch {} } .. }, whose `break` is followed first.
    let code = [
        plain(NOP),
        plain(NOP.branch(7, 0, 0)),
        enter(9),
        plain(NOP.branch(5, 0, 0)),
        plain(jump(7)),
        leave(1),
        plain(jump(1)),
        plain(NOP),
        plain(jump(0)),
        plain(POP),
        plain(jump(1)),
    ];
    let message = format!(
        "the instruction at 7 is reached by the branch at 4 with the block entered at 2 still open, but by the branch at 1 without it; {FORGOTTEN} 4, as a `break` or a `continue` out of a `try` must, unless the other way leaves it too soon"
    );
    refuses(&code, 7, &message);
    let mut code = code;
    (code[1], code[6]) = (plain(NOP), plain(NOP.branch(1, 0, 0)));
    refuses(&code, 7, &message.replace("by the branch at 1", "after the one at 6"));
}

#[test]
fn an_enter_in_a_loop_must_be_left() {
    let error = blocks(&[enter(2), plain(jump(0)), plain(HALT)]).table().unwrap_err().to_string();
    assert!(
        error.contains(&format!("as the start of the code without it; {FORGOTTEN} 1")),
        "{error}"
    );
}

#[test]
fn no_more_blocks_are_left_than_are_open() {
    let message = |count| {
        format!(
            "the instruction at 1 has `Leave({count})`, but the number of open blocks is 1; remove this or an earlier `Leave`"
        )
    };
    for count in [2, u32::MAX] {
        refuses(&[enter(3), leave(count), plain(HALT), plain(HALT)], 1, &message(count));
    }
    assert_eq!(rows(&blocks(&[leave(0), plain(HALT), leave(9)])), "");
}

#[test]
fn a_handler_that_pops_its_own_block_is_told_so() {
    let mut code = [enter(3), leave(1), plain(HALT), leave(1), plain(HALT)];
    refuses(
        &code,
        3,
        "the instruction at 3 has `Leave(1)`, but the number of open blocks is 0; a raise pops its block, so if the handler at 3 begins by popping its own, give that instruction no `Block`; otherwise remove this or an earlier `Leave`",
    );
    code[3].1 = None;
    assert_eq!(rows(&blocks(&code)), "1..2 => 3 [0],");
}

#[test]
fn the_five_rules_speak_of_blocks() {
    let long = plain(Step::new(2, 0, 0).stop());
    refuses(
        &[enter(2), long],
        2,
        "block 0: the target of the block entered at 0 is inside the instruction at 1; write 1 or 3",
    );
    refuses(
        &[enter(9), long],
        9,
        "block 0: the target of the block entered at 0 is outside the code, which ends at 3; it must be where an instruction begins",
    );
    let code = [plain(PUSH), enter(5), plain(PUSH), plain(DIVIDE), plain(HALT), plain(HALT)];
    refuses(
        &code,
        3,
        "block 0: the instruction at 3 leaves 0 values, but the block entered at 1 keeps 1; enter the block where it keeps 0 values if the handler can do without the rest, and otherwise end the block before that instruction; if the code is right, check its step, which pops 2 and lacks `never_raises`",
    );
    let code = [plain(HALT.switch(1)), (Step::case(0, 0, 0), leave(0).1)];
    refuses(&code, 0, "a case of the instruction at 0 has a `Block`; give it to the instruction");
}

#[test]
fn a_million_nested_blocks_take_no_more_than_their_code() {
    const COUNT: u32 = 1_000_000;
    let enters = (0..COUNT).map(|at| enter(COUNT + 2 + at));
    let handlers = (0..COUNT).map(|_| plain(HALT));
    let flow = Flow::from_blocks(enters.chain([leave(COUNT), plain(HALT)]).chain(handlers));
    assert_eq!(flow.stack_size(), Ok(1));
    assert_eq!(
        flow.table().unwrap().lookup(COUNT),
        Some(entry(COUNT..COUNT + 1, 2 * COUNT + 1, 0))
    );
    assert!(flow.listing(|_| "Op").to_string().len() < 50 * 2 * COUNT as usize);
}

fn listing(flow: &Flow, names: &[&str]) -> String {
    format!("\n{}", flow.listing(|at| names[at as usize]))
}

#[test]
fn the_listing_marks_entries_handlers_and_dead_code() {
    let steps = [PUSH, PUSH, PUSH, DIVIDE, NOP, HALT, NOP, HALT];
    let flow =
        Flow::from_entries([entry(1..4, 7, 1), Entry { lasti: true, ..entry(0..5, 7, 0) }], steps);
    let expected = "
      depth
   0      0  Push    ╴ => 7 [0] lasti
   1      1  Push    ┐ => 7 [1]
   2      2  Push    │
   3      3  Divide  ┘
   4      2  Nop     ╴ => 7 [0] lasti
   5      2  Halt
   6   dead  Nop
>  7      2  Halt
";
    assert_eq!(
        listing(&flow, &["Push", "Push", "Push", "Divide", "Nop", "Halt", "Nop", "Halt"]),
        expected
    );
}

#[test]
fn the_listing_has_the_error_under_its_instruction() {
    let line_above = |flow: Flow| {
        let listing = listing(&flow, &["A", "B", "C", "D"]);
        let (before, _) = listing.split_once("^ error").unwrap();
        before
            .split_whitespace()
            .rfind(|word| word.chars().all(char::is_alphabetic))
            .unwrap()
            .to_owned()
    };
    let wide = Step::new(2, 0, 0).stop();
    assert_eq!(line_above(Flow::from_entries([], [NOP, POP, HALT])), "B");
    assert_eq!(line_above(Flow::from_entries([], [NOP, Step::invalid(), HALT])), "B");
    assert_eq!(line_above(Flow::from_entries([], [NOP, Step::new(0, 0, 0)])), "B");
    assert_eq!(line_above(Flow::from_entries([], [NOP, Step::case(0, 0, 0)])), "A");
    assert_eq!(line_above(Flow::from_entries([entry(0..1, 2, 0)], [NOP, wide, HALT])), "B");
    assert_eq!(line_above(Flow::from_entries([entry(0..1, 9, 0)], [NOP, wide, HALT])), "A");
    assert_eq!(line_above(Flow::from_blocks([enter(2), plain(wide), plain(HALT)])), "A");
    assert_eq!(line_above(Flow::from_entries([], [])), "depth");
    assert!(
        listing(&Flow::from_entries([], [POP, HALT]), &["A", "B"]).ends_with("   1      ?  B\n")
    );
}

#[test]
fn one_long_instruction_does_not_widen_the_other_lines() {
    let flow = Flow::from_entries([entry(0..2, 2, 0)], [NOP, HALT, HALT]);
    assert!(listing(&flow, &[&"x".repeat(1000), "B", "C"]).len() < 1100);
}

#[test]
fn a_flow_has_the_usual_traits() {
    fn shown(flow: &(impl Clone + std::fmt::Debug + Send + Sync)) -> String {
        format!("{:?}", flow.clone())
    }
    assert_eq!(
        shown(&blocks(&[plain(HALT)])),
        "Flow { table: Ok(Table []), stack_size: Ok(0), .. }"
    );
}
