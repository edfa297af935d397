//! `Flow`, from each of its three kinds of input.

use std::cell::Cell;

use extab_runtime::FlowWarningKind::{
    DeadTry, FallsIntoHandler, JumpLeavesBlockOpen, ReturnLeavesBlockOpen,
};
use extab_runtime::{Block, Builder, Entry, ErrorKind, Flow, Step};
use proptest::collection::vec;
use proptest::prelude::any;
use proptest::test_runner::TestRunner;

use crate::flow_oracle::{check, compare};
use crate::support::{LIMIT, assert_error, entry, facts, seeded};

pub const PUSH: Step = Step::new(1, 0, 1).never_raises();
pub const POP: Step = Step::new(1, 1, 0).never_raises();
const DIVIDE: Step = Step::new(1, 2, 1);
pub const NOP: Step = Step::new(1, 0, 0);
pub const HALT: Step = NOP.stop().never_raises();

type Instruction = (Step, Option<Block>);

pub const fn jump(target: u32) -> Step {
    HALT.branch(target, 0, 0)
}

pub const fn enter(target: u32) -> Instruction {
    (NOP.never_raises(), Some(Block::Enter { target, lasti: false }))
}

pub const fn leave(count: u32) -> Instruction {
    (NOP.never_raises(), Some(Block::Leave(count)))
}

pub const fn plain(step: Step) -> Instruction {
    (step, None)
}

fn rows(flow: &Flow) -> String {
    flow.table().unwrap().as_table().to_string().replace('\n', " ").trim_end().into()
}

pub fn blocks(code: &[Instruction]) -> Flow {
    let flow = Flow::from_blocks(code.to_vec());
    check(&flow, &code.iter().map(|(step, _)| *step).collect::<Vec<_>>());
    flow
}

#[track_caller]
fn refuses(code: &[Instruction], offset: u32, message: &str) {
    let error = blocks(code).table().unwrap_err();
    assert_eq!(facts(error), message);
    assert_eq!((error.kind(), error.offset()), (ErrorKind::Verification, Some(offset)));
}

/// Each handler is inferred, and is given as its target and the ranges that it covers.
pub fn inferred(handlers: &[(Option<u32>, &[[u32; 2]])], steps: &[Step]) -> Flow {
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
    let counts = [const { Cell::new(0) }; 7];
    let count = |bytes: Vec<u8>| {
        let (accepted, warned) = compare(&bytes);
        let kinds = [FallsIntoHandler, JumpLeavesBlockOpen, ReturnLeavesBlockOpen, DeadTry];
        let seen = accepted.into_iter().chain(kinds.map(|kind| warned.contains(&kind)));
        counts.iter().zip(seen).for_each(|(n, is)| n.set(n.get() + u32::from(is)));
        Ok(())
    };
    TestRunner::new(seeded(20_000)).run(&vec(any::<u8>(), 500), count).unwrap();
    let (accepted, warned) = counts.split_at(3);
    assert!(accepted.iter().all(|count| count.get() >= 100), "{accepted:?}");
    assert!(warned.iter().all(|count| count.get() >= 10), "{warned:?}");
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
    let said =
        format!("B\n   error: {message}\n    note: the code verifies, so this matters only if");
    assert!(listing(&flow, &["A", "B", "C", "D"]).contains(&said));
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
        "handler 0: the instruction at 2 is reached, but its handler has no depth",
    );
}

#[test]
fn a_builder_is_refused_as_finish_would_refuse_it() {
    let unbound = "handler 0: it has no target; call `bind` before `Flow::from_builder`";
    assert_error(
        inferred(&[(None, &[[0, 1]])], &[HALT]).table(),
        ErrorKind::BuilderMisuse,
        unbound,
    );
    for target in [Some(0), None] {
        let endless = inferred(&[(target, &[[0, u32::MAX]])], &[HALT]).table();
        assert_eq!(endless.unwrap_err().kind(), ErrorKind::Verification);
    }
    let mut builder = Builder::new();
    let handler = builder.declare(0, false);
    builder.enter(handler, 1).unwrap();
    let flow = Flow::from_builder(builder, [NOP, NOP, HALT]);
    assert_eq!(flow.stack_size().unwrap_err().kind(), ErrorKind::BuilderMisuse);
    assert!(flow.listing(|at| at).to_string().contains(" 1\n   error: handler 0: it was entered at offset 1 and never left; call `leave` before `Flow::from_builder`\n"));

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
    let message = "the instruction at 7 is reached with different blocks open from 4 and from 1
  note: from 4, the block entered at 2 is open
  note: from 1, no block is open";
    refuses(&code, 7, message);
    let mut code = code;
    (code[1], code[6]) = (plain(NOP), plain(NOP.branch(1, 0, 0)));
    refuses(&code, 7, &message.replace("from 1", "from 6"));
}

fn help(flow: &Flow) -> String {
    format!("{:#}", flow.table().unwrap_err()).lines().last().unwrap().into()
}

#[test]
fn the_help_names_a_handler_that_pops_its_own_block_however_deep_it_is() {
    let (pop, halt) = (plain(POP), plain(HALT));
    let alone = [enter(3), leave(1), halt, leave(1), pop, plain(jump(2))];
    let inner = [leave(1), pop, plain(jump(3))];
    let outer = [leave(1), pop, plain(jump(4))];
    let nested = [&[enter(8), enter(5), leave(1), leave(1), halt][..], &inner, &outer].concat();
    assert!(help(&blocks(&alone)).contains("a handler that starts by popping its own block"));
    assert!(blocks(&nested).table().unwrap_err().to_string().contains("different blocks open"));
    assert!(help(&blocks(&nested)).contains("a handler that pops its own block"));

    let mut fixed = nested;
    (fixed[5].1, fixed[8].1) = (None, None);
    assert_eq!(blocks(&fixed).stack_size(), Ok(1));
}

#[test]
fn the_help_for_a_break_that_leaves_a_value_behind_starts_with_a_missing_pop() {
    let steps = [NOP.branch(5, 0, 0), PUSH, NOP.branch(5, 0, 0), POP, jump(0), HALT];
    let help = help(&Flow::from_entries([], steps));
    assert!(help.starts_with("  help: usual causes: a missing push or pop, "), "{help}");
}

#[test]
fn the_number_before_an_error_is_that_of_the_handler_that_covers_the_instruction() {
    // Both handlers are right, and the code lacks a push at 3.
    let handlers = [(Some(7), &[[1, 2]][..]), (Some(7), &[[2, 6]])];
    let mut steps = [PUSH, NOP, PUSH, NOP, DIVIDE, POP, HALT, HALT];
    let error = inferred(&handlers, &steps).table().unwrap_err();
    assert!(error.to_string().starts_with("handler 1: the instruction at 4 "), "{error}");
    assert!(help(&inferred(&handlers, &steps)).contains("a missing push"));
    steps[3] = PUSH;
    assert_eq!(inferred(&handlers, &steps).stack_size(), Ok(3));
}

#[test]
fn the_roles_of_one_instruction_are_listed_with_its_own_first() {
    let flow = Flow::from_entries([entry(0..1, 2, 0)], [NOP, HALT, jump(1)]);
    let listed = flow.listing(|_| "Op").to_string();
    assert!(listed.contains("<- the handler, goes to 1\n"), "{listed}");
}

#[test]
fn an_enter_in_a_loop_must_be_left() {
    let message =
        "the instruction at 0 is reached with different blocks open from 1 and at the start
  note: from 1, the block entered at 0 is open
  note: at the start, no block is open";
    refuses(&[enter(2), plain(jump(0)), plain(HALT)], 0, message);
}

#[test]
fn both_paths_name_their_blocks() {
    let (either, halt) = (plain(NOP.branch(6, 0, 0)), plain(HALT));
    let mut code = [enter(7), either, leave(1), enter(8), either, halt, halt, halt, halt];
    let message = "the instruction at 6 is reached with different blocks open from 4 and from 1
  note: from 4, the block entered at 3 is open
  note: from 1, the block entered at 0 is open";
    refuses(&code, 6, message);
    code[3].1 = Some(Block::Enter { target: 7, lasti: true });
    let lasti = "\n  note: those two have the same handler, and differ only in `lasti`";
    refuses(&code, 6, &format!("{message}{lasti}"));
    (code[2], code[3]) = (plain(NOP), enter(8));
    let nested = "2 blocks are open, and the innermost was entered at 3";
    refuses(&code, 6, &message.replace("the block entered at 3 is open", nested));
}

#[test]
fn a_handler_of_a_builder_is_named_by_its_target_since_it_has_no_one_range() {
    let flow = inferred(&[(Some(5), &[[1, 2], [3, 4]])], &[PUSH, NOP, POP, NOP, HALT, HALT]);
    let message = "handler 0: the instruction at 3 may raise with 0 values left on the stack, but its handler keeps 1
  note: it starts with 0 values, and its step pops 0
  note: it is covered by the handler at 5";
    assert_eq!(facts(flow.table().unwrap_err()), message);
    let wide = Step::new(2, 0, 0).stop();
    let error = |target, end| {
        facts(inferred(&[(Some(target), &[[0, end]])], &[wide; 2]).table().unwrap_err())
    };
    assert_eq!(error(2, 1), "handler 0: the end of its range, 1, is inside the instruction at 0");
    assert_eq!(error(9, 2), "handler 0: its target, 9, is outside the code, which ends at 4");
}

#[test]
fn no_more_blocks_are_left_than_are_open() {
    let message = |count| {
        format!("the instruction at 1 has `Leave({count})`, but the number of open blocks is 1")
    };
    for count in [2, u32::MAX] {
        refuses(&[enter(3), leave(count), plain(HALT), plain(HALT)], 1, &message(count));
    }
    assert_eq!(rows(&blocks(&[leave(0), plain(HALT), leave(9)])), "");
}

#[test]
fn a_handler_that_pops_its_own_block_takes_no_block_there() {
    let mut code = [enter(3), leave(1), plain(HALT), leave(1), plain(HALT)];
    refuses(&code, 3, "the instruction at 3 has `Leave(1)`, but the number of open blocks is 0");
    code[3].1 = None;
    assert_eq!(rows(&blocks(&code)), "1..2 => 3 [0],");
}

#[test]
fn the_five_rules_speak_of_blocks() {
    let long = plain(Step::new(2, 0, 0).stop());
    refuses(
        &[enter(2), long],
        2,
        "block 0: the target of the block entered at 0 is inside the instruction at 1",
    );
    refuses(
        &[enter(9), long],
        9,
        "block 0: the target of the block entered at 0 is outside the code, which ends at 3",
    );
    let code = [plain(PUSH), enter(5), plain(PUSH), plain(DIVIDE), plain(HALT), plain(HALT)];
    refuses(
        &code,
        3,
        "block 0: the instruction at 3 may raise with 0 values left on the stack, but its handler keeps 1
  note: it starts with 2 values, and its step pops 2
  note: it is covered by the block entered at 1",
    );
    let code = [plain(HALT.switch(1)), (Step::case(0, 0, 0), leave(0).1)];
    refuses(&code, 0, "a case of the instruction at 0 has a `Block`");
}

#[test]
fn a_million_nested_blocks_take_no_more_than_their_code() {
    const COUNT: u32 = 1_000_000;
    let enters = (0..COUNT).map(|at| enter(COUNT + 2 + at));
    let handlers = (0..COUNT).map(|_| plain(NOP.stop()));
    let flow = Flow::from_blocks(enters.chain([leave(COUNT), plain(HALT)]).chain(handlers));
    assert_eq!(flow.stack_size(), Ok(1));
    assert_eq!(
        flow.table().unwrap().lookup(COUNT),
        Some(entry(COUNT..COUNT + 1, 2 * COUNT + 1, 0))
    );
    assert!(flow.listing(|_| "Op").to_string().len() < 50 * 2 * COUNT as usize);
}

pub fn listing(flow: &Flow, names: &[&str]) -> String {
    format!("\n{}", flow.listing(|at| names[at as usize]))
}

#[test]
fn the_listing_marks_entries_handlers_and_dead_code() {
    let steps = [PUSH, PUSH, PUSH, DIVIDE, NOP, HALT, NOP, HALT];
    let flow =
        Flow::from_entries([entry(1..4, 7, 1), Entry { lasti: true, ..entry(0..5, 7, 0) }], steps);
    let expected = "
offset  depth  handler
     0      0  ╴ => 7 [0] lasti  Push
   error: entry 1 (against entry 0): range 0..5 overlaps 1..4; for nested handlers use `from_regions`
    note: the code verifies, so this matters only if you need a `Table`
     1      1  ┐ => 7 [1]        Push
     2      2  │                 Push
     3      3  ┘                 Divide
     4      2  ╴ => 7 [0] lasti  Nop
     5      2                    Halt
     6   dead                    Nop
>    7      2                    Halt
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
        let (before, _) = listing.split_once("   error").unwrap();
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
    assert_eq!(line_above(Flow::from_entries([], [])), "handler");
    assert!(
        listing(&Flow::from_entries([], [POP, HALT]), &["A", "B"])
            .ends_with("     1      ?           B\n")
    );
}

#[test]
fn the_listing_marks_what_an_error_names_and_text_of_several_lines_keeps_to_its_column() {
    let flow =
        blocks(&[enter(3), plain(NOP), plain(jump(5)), plain(POP), plain(jump(5)), plain(HALT)]);
    let expected = "
offset  depth  handler
     0      0              Enter            <- enters the block
     1      0  ┐ => 3 [0]  Call {
               │             work }
     2      0  ┘           Jump             <- goes to 5
>    3      1              Pop
     4      0              Jump             <- goes to 5
     5      0  ╴ => 3 [0]  Halt
   error: the instruction at 5 is reached with different blocks open from 2 and from 4
    note: from 2, the block entered at 0 is open
    note: from 4, no block is open
    help: usual causes: a `break` or `continue` with no `Leave`, a handler that pops its own block, code that `try`s share
";
    assert_eq!(
        listing(&flow, &["Enter", "Call {\n  work }", "Jump", "Pop", "Jump", "Halt"]),
        expected
    );
}

#[test]
fn a_handler_that_was_never_bound_is_listed_so_where_it_was_entered() {
    let expected = "
offset  depth  handler
     0      0                    A
     1      0  ╴ => unbound [0]  B
   error: handler 0: it has no target; call `bind` before `Flow::from_builder`
     2      0                    C
";
    assert_eq!(
        listing(&inferred(&[(None, &[[1, 2]])], &[NOP, NOP, HALT]), &["A", "B", "C"]),
        expected
    );
}

#[test]
fn a_return_from_each_of_many_nested_blocks_does_not_walk_them_all() {
    const COUNT: u32 = 300_000;
    let level = |n| {
        [enter(4 * COUNT + 1 + n), plain(NOP.branch(4 * n + 4, 0, 0)), leave(n + 1), plain(HALT)]
    };
    let handlers = (0..=COUNT).map(|_| plain(HALT));
    let table = Flow::from_blocks((0..COUNT).flat_map(level).chain(handlers)).table().unwrap();
    assert!(
        (0..COUNT).all(|n| table.lookup(4 * n + 2).is_some() && table.lookup(4 * n + 3).is_none())
    );
}

#[test]
fn leaving_several_blocks_at_once_finds_the_right_one() {
    const COUNT: u32 = 40;
    for count in 0..=COUNT {
        let code = (0..COUNT).map(|at| enter(COUNT + 2 + at)).chain([leave(count)]);
        let flow = blocks(&code.chain([plain(HALT); COUNT as usize + 1]).collect::<Vec<_>>());
        let target = flow.table().unwrap().lookup(COUNT + 1).map(|entry| entry.target);
        assert_eq!(target, (count < COUNT).then(|| 2 * COUNT + 1 - count));
    }
}

#[test]
fn one_long_instruction_does_not_widen_the_other_lines() {
    let flow = Flow::from_entries([entry(0..2, 2, 0)], [NOP, HALT, HALT]);
    let [long, short] = [1000, 1].map(|len| listing(&flow, &[&"x".repeat(len), "B", "C"]).len());
    assert_eq!(long, short + 999);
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
