//! Each rule of verification, with its message. A catch table must say the same as a flat one.

use extab_runtime::{CatchTableBuf, Clause, Entry, ErrorKind, Step, Table, TableBuf};

use crate::support::{bytes, entry, facts, lasti};

const PUSH: Step = Step::new(1, 0, 1).never_raises();
const POP: Step = Step::new(1, 1, 0).never_raises();
const DIVIDE: Step = Step::new(1, 2, 1);
const CALL: Step = Step::new(3, 0, 1);
const NOP: Step = Step::new(1, 0, 0);
const RETURN: Step = Step::new(1, 1, 0).stop();
const RERAISE: Step = Step::new(1, 2, 0).stop();
const HALT: Step = NOP.stop();

const fn jump(target: u32) -> Step {
    HALT.branch(target, 0, 0).never_raises()
}

fn clauses(rows: &[Entry]) -> CatchTableBuf<()> {
    CatchTableBuf::new(rows.iter().map(|&entry| Clause { entry, catches: () })).unwrap()
}

#[track_caller]
fn accepts(steps: &[Step], rows: &[Entry], stack_size: usize) {
    let table = TableBuf::from_entries(rows.to_vec()).unwrap();
    assert_eq!(table.as_table().verify(steps.to_vec()), Ok(stack_size));
    assert_eq!(clauses(rows).as_table().verify(steps.to_vec()), Ok(stack_size));
}

/// `message` is the headline and the notes. The tests of `docs/errors.md` compare the help.
#[track_caller]
fn refuses(steps: &[Step], rows: &[Entry], offset: u32, message: &str) {
    let table = TableBuf::from_entries(rows.to_vec()).unwrap();
    let error = table.as_table().verify(steps.to_vec()).unwrap_err();
    assert_eq!(facts(error), message);
    assert_eq!((error.kind(), error.offset()), (ErrorKind::Verification, Some(offset)));
    let error = clauses(rows).as_table().verify(steps.to_vec()).unwrap_err();
    assert_eq!(facts(error).replace("clause ", "entry "), message);
}

#[test]
fn the_stack_size_is_the_greatest_depth_at_which_an_instruction_begins() {
    accepts(&[HALT], &[], 0);
    accepts(&[Step::new(1, 0, 9).stop()], &[], 0);
    accepts(&[PUSH, PUSH, PUSH, DIVIDE, RETURN, RETURN], &[entry(1..4, 5, 1)], 3);
    accepts(&[NOP, HALT, RERAISE], &[lasti(entry(0..1, 2, 0))], 2);
    accepts(&[RETURN.entry_point(1), HALT.entry_point(7)], &[], 7);
    accepts(&[HALT.entry_point(u32::MAX)], &[], u32::MAX as usize);
}

#[test]
fn it_works_in_const_evaluation_in_40_bytes_an_instruction() {
    const TABLE: Table = Table::from_trusted_bytes(&[0x82, 1, 4, 0]);
    const ANSWER: bool =
        matches!(TABLE.verify_in(&mut [PUSH, PUSH, DIVIDE, RETURN, RETURN]), Ok(2));
    assert_eq!((ANSWER, size_of::<Step>()), (true, 40));
}

#[test]
fn rule_1_everything_is_where_an_instruction_begins() {
    let code = [PUSH, CALL, RETURN, RETURN];
    accepts(&code, &[entry(1..4, 5, 1)], 2);
    refuses(
        &code,
        &[entry(2..4, 5, 1)],
        2,
        "entry 0: the start of 2..4 => 5 [1] is inside the instruction at 1",
    );
    refuses(
        &code,
        &[entry(1..3, 5, 1)],
        3,
        "entry 0: the end of 1..3 => 5 [1] is inside the instruction at 1",
    );
    refuses(
        &code,
        &[entry(0..1, 3, 0)],
        3,
        "entry 0: the target of 0..1 => 3 [0] is inside the instruction at 1",
    );
    let outside = "is outside the code, which ends at 6";
    refuses(
        &code,
        &[entry(0..1, 6, 0)],
        6,
        &format!("entry 0: the target of 0..1 => 6 [0] {outside}"),
    );
    refuses(
        &code,
        &[entry(0..7, 5, 0)],
        7,
        &format!("entry 0: the end of 0..7 => 5 [0] {outside}"),
    );
    let message = "the instruction at 1 branches to 3, inside the instruction at 2";
    refuses(&[NOP, jump(3), CALL], &[], 1, message);
    refuses(&[HALT, jump(3), CALL], &[], 1, message);
    refuses(&[NOP, Step::new(0, 0, 0)], &[], 1, "the instruction at 1 has length 0");
    refuses(&[HALT, Step::invalid()], &[], 1, "the code at 1 is not a valid instruction");
}

#[test]
fn rule_2_names_both_paths() {
    refuses(
        &[NOP.branch(2, 0, 0), PUSH, HALT],
        &[],
        2,
        "the instruction at 2 is reached with 0 values from 0, but with 1 value from 1",
    );
    refuses(
        &[PUSH, jump(0)],
        &[],
        0,
        "the instruction at 0 is reached with 0 values at the start, but with 1 value from 1",
    );
    refuses(
        &[PUSH, HALT.entry_point(2)],
        &[],
        1,
        "the instruction at 1 is reached with 2 values as an entry point, but with 1 value from 0",
    );
    refuses(
        &[PUSH, CALL, HALT, jump(4)],
        &[entry(1..4, 5, 0)],
        4,
        "the instruction at 4 is reached with 2 values from 1, but with 1 value from 5
  note: the path through 5 comes from the handler at 5
  note: that handler starts with 1 value: 0 kept and the exception",
    );
    refuses(
        &[NOP, NOP, HALT, HALT],
        &[entry(0..1, 3, 0), lasti(entry(1..2, 3, 0))],
        3,
        "entry 1 (against entry 0): the handler at 3 is shared, and starts with both 1 value and 2 values
  note: the handler at 3 starts with 1 value: 0 kept and the exception
  note: the handler at 3 starts with 2 values: 0 kept, the offset for `lasti`, and the exception",
    );
}

#[test]
fn a_path_that_does_not_explain_the_depth_is_not_named() {
    // At 0 the branch is dead, at 3 it is never taken, and at 4 is the path that came first.
    let code = [jump(2), jump(5), NOP.branch(6, 0, 1), PUSH, HALT.branch(5, 0, 1), HALT, jump(5)];
    refuses(
        &code,
        &[],
        5,
        "the instruction at 5 is reached with 2 values from 4, but with 1 value from 6",
    );
}

#[test]
fn a_switch_before_and_a_dead_branch_of_the_same_depth_are_told_apart() {
    let code = [NOP.switch(1), Step::case(2, 0, 1), HALT, jump(1)];
    refuses(
        &code,
        &[],
        1,
        "the instruction at 1 is reached with 0 values from 0, but with 1 value from 2",
    );
    let code = [jump(2), jump(4), jump(4), HALT, PUSH, jump(4)];
    refuses(
        &code,
        &[],
        4,
        "the instruction at 4 is reached with 0 values from 2, but with 1 value from 5",
    );
}

#[test]
fn the_other_row_of_a_disagreement_is_an_earlier_one_with_that_target() {
    let others = |steps: &[Step], rows: &[Entry]| {
        let table = TableBuf::from_entries(rows.to_vec()).unwrap();
        [table.as_table().verify(steps.to_vec()), clauses(rows).as_table().verify(steps.to_vec())]
            .map(|answer| answer.unwrap_err().other_entry())
    };
    let rows = [entry(0..1, 3, 0), entry(1..2, 4, 0), lasti(entry(2..3, 4, 0))];
    assert_eq!(others(&[NOP, NOP, HALT, HALT, HALT], &rows), [Some(1); 2]);
    assert_eq!(others(&[HALT, PUSH, jump(1)], &[entry(0..1, 1, 0)]), [None; 2]);
}

#[test]
fn rule_3_nothing_pops_too_much_or_runs_off() {
    let message = "the instruction at 1 pops 2 values, but the stack has 1";
    refuses(&[PUSH, DIVIDE, HALT], &[], 1, message);
    refuses(&[PUSH, HALT.branch(2, 2, 0), HALT], &[], 1, message);
    refuses(
        &[NOP, HALT, RERAISE],
        &[entry(0..1, 2, 0)],
        2,
        "the instruction at 2 pops 2 values, but the stack has 1
  note: the handler at 2 starts with 1 value: 0 kept and the exception",
    );
    refuses(
        &[NOP, CALL],
        &[],
        1,
        "execution runs off the end of the code after the instruction at 1",
    );
    refuses(&[], &[], 0, "there is no code, so execution runs off its end at 0");
    accepts(&[HALT, DIVIDE], &[], 0);
}

#[test]
fn rule_4_what_may_raise_leaves_the_handlers_values() {
    let message = "entry 0: the instruction at 4 may raise with 0 values left on the stack, but its handler keeps 1
  note: it starts with 2 values, and its step pops 2
  note: it is covered by 1..5 => 6 [1]";
    refuses(&[PUSH, PUSH, PUSH, DIVIDE, DIVIDE, RETURN, jump(5)], &[entry(1..5, 6, 1)], 4, message);
    let switch = [
        PUSH,
        PUSH,
        NOP,
        NOP,
        HALT.switch(2),
        Step::case(5, 2, 0),
        Step::case(5, 2, 0),
        HALT,
        HALT,
    ];
    refuses(&switch, &[entry(1..5, 6, 1)], 4, message);
    accepts(&[PUSH, POP, HALT, HALT], &[entry(1..2, 3, 1)], 2);
    accepts(&[HALT, NOP, HALT], &[entry(1..2, 2, 5)], 6);
}

#[test]
fn rule_4_holds_in_a_handler_whose_row_comes_later() {
    let rows = [entry(1..2, 4, 1), entry(2..3, 1, 0)];
    refuses(
        &[jump(2), RETURN, NOP, HALT, HALT],
        &rows,
        1,
        "entry 0: the instruction at 1 may raise with 0 values left on the stack, but its handler keeps 1
  note: it starts with 1 value, and its step pops 1
  note: it is covered by 1..2 => 4 [1]
  note: the handler at 1 starts with 1 value: 0 kept and the exception",
    );
}

#[test]
fn rule_5_no_handler_catches_itself() {
    refuses(
        &[NOP, HALT, RETURN],
        &[entry(0..3, 2, 0)],
        2,
        "entry 0: the handler at 2 catches itself
  note: its first instruction may raise, and is covered by 0..3 => 2 [0]",
    );
    accepts(&[NOP, HALT, POP, HALT], &[entry(0..4, 2, 0)], 1);
    let rows = [entry(1..2, 2, 0), entry(2..3, 1, 0)];
    let table = TableBuf::from_entries(rows).unwrap();
    assert_eq!(
        facts(table.as_table().verify([HALT; 3]).unwrap_err()),
        "entry 0: the handler at 1 catches itself
  note: its first instruction may raise, and is covered by 1..2 => 2 [0]
  note: the handler at 2 leads back to 1"
    );
    assert!(clauses(&rows).as_table().verify([HALT; 3]).is_err());
}

#[test]
fn a_handler_begins_with_what_it_receives() {
    accepts(&[NOP, HALT.receives(0)], &[entry(0..1, 1, 0)], 0);
    accepts(&[PUSH, NOP, HALT, HALT.receives(6)], &[lasti(entry(1..2, 3, 1))], 8);
    accepts(&[NOP.receives(9), HALT, HALT.receives(9)], &[], 0);
    let code = [NOP, HALT, HALT.receives(u32::MAX)];
    accepts(&code, &[entry(0..1, 2, 0)], u32::MAX as usize);
    refuses(&code, &[lasti(entry(0..1, 2, 0))], 2, "the stack depth is too great to count at 2");
    refuses(
        &[NOP, HALT],
        &[entry(0..1, 1, 0)],
        1,
        "execution falls into the handler at 1 with 0 values from 0, but the handler starts with 1
  note: the handler at 1 starts with 1 value: 0 kept and the exception",
    );
    refuses(
        &[NOP, HALT, DIVIDE.receives(0)],
        &[entry(0..1, 2, 0)],
        2,
        "the instruction at 2 pops 2 values, but the stack has 0
  note: the handler at 2 starts with 0 values: 0 kept and the 0 that it `receives`",
    );
    refuses(
        &[HALT.switch(1), Step::case(0, 0, 0).receives(0)],
        &[],
        0,
        "a `Step::case` at 0 is used as an instruction, with no `switch` or with a method",
    );
}

#[test]
fn rule_5_no_handler_always_comes_back_to_a_throw() {
    const THROW: Step = RETURN.always_raises();
    let cleanup = [CALL, RETURN, PUSH, POP, RERAISE.always_raises()];
    accepts(&cleanup, &[lasti(entry(0..6, 4, 0))], 3);
    refuses(
        &cleanup,
        &[lasti(entry(0..7, 4, 0))],
        6,
        "entry 0: the instruction at 6 raises for ever
  note: it always raises, and is covered by 0..7 => 4 [0] lasti
  note: the handler at 4 leads back to 6",
    );
    let refused_at = |steps: &[Step], rows: &[Entry]| {
        let table = TableBuf::from_entries(rows.to_vec()).unwrap();
        let offset = table.as_table().verify(steps.to_vec()).unwrap_err().offset();
        assert_eq!(clauses(rows).as_table().verify(steps.to_vec()).unwrap_err().offset(), offset);
        offset.unwrap()
    };
    // Through a jump, through a switch of one case, and by way of a second handler.
    assert_eq!(refused_at(&[PUSH, THROW, jump(1)], &[entry(1..2, 2, 0)]), 1);
    let switch = [PUSH, THROW, HALT.switch(1), Step::case(1, 0, 0)];
    assert_eq!(refused_at(&switch, &[entry(1..2, 2, 0)]), 1);
    let two = [HALT, NOP, THROW, NOP, THROW];
    assert_eq!(refused_at(&two, &[entry(2..3, 3, 0), entry(4..5, 1, 0)]), 2);

    // A test before the throw, a retry, a loop that raises nothing, and a handler of javac's.
    accepts(&[PUSH, THROW, NOP.branch(1, 0, 0), HALT], &[entry(1..2, 2, 0)], 1);
    accepts(&[CALL, RETURN, POP, jump(0)], &[entry(0..3, 4, 0)], 1);
    accepts(&[PUSH, THROW, NOP, jump(2)], &[entry(1..2, 2, 0)], 1);
    accepts(&[NOP, HALT, POP, NOP, PUSH, THROW], &[entry(0..4, 2, 0)], 1);
}

#[test]
fn a_throw_is_held_to_every_clause_that_covers_it() {
    let code = [HALT, NOP.never_raises(), RETURN.always_raises(), HALT, HALT];
    let rows = [entry(0..3, 3, 0), entry(2..3, 1, 0), entry(1..3, 4, 0)];
    assert_eq!(clauses(&rows).as_table().verify(code).unwrap_err().entry(), Some(1));
}

#[test]
fn a_throw_has_no_other_way_out() {
    let throw = NOP.always_raises();
    accepts(&[throw], &[], 0);
    let message = "the step at 0 has `always_raises` together with `never_raises` or a branch";
    refuses(&[throw.never_raises()], &[], 0, message);
    refuses(&[throw.branch(0, 0, 0)], &[], 0, message);
    refuses(&[throw.switch(1), Step::case(0, 0, 0)], &[], 0, message);
}

#[test]
fn a_handlers_code_is_checked_and_an_error_of_depth_names_the_handler() {
    let rows = [entry(0..1, 2, 0), entry(1..2, 3, 0)];
    refuses(
        &[NOP, HALT, HALT, jump(4), NOP],
        &rows,
        4,
        "execution runs off the end of the code after the instruction at 4",
    );
    refuses(
        &[NOP, HALT, HALT, jump(9)],
        &rows,
        3,
        "the instruction at 3 branches to 9, outside the code, which ends at 4",
    );
    let rows = [entry(0..1, 2, 0), entry(1..2, 3, 0), entry(5..6, 6, 1)];
    refuses(
        &[NOP, HALT, HALT, jump(4), NOP, RETURN, HALT],
        &rows,
        5,
        "entry 2: the instruction at 5 may raise with 0 values left on the stack, but its handler keeps 1
  note: it starts with 1 value, and its step pops 1
  note: it is covered by 5..6 => 6 [1]
  note: the path through 4 comes from the handler at 3
  note: that handler starts with 1 value: 0 kept and the exception",
    );
}

#[test]
fn many_handlers_that_run_into_one_long_stretch_walk_it_once() {
    const COUNT: u32 = 300_000;
    let handlers = vec![jump(2 * COUNT); COUNT as usize];
    let nops = vec![NOP; COUNT as usize];
    let code = [&nops[1..], &[HALT], &handlers, &nops, &[RETURN.always_raises()]].concat();
    let rows: Vec<Entry> = (0..COUNT).map(|at| entry(at..at + 1, COUNT + at, 0)).collect();
    accepts(&code, &rows, 1);
}

#[test]
fn an_error_leaves_room_for_a_string_under_clippys_limit() {
    assert!(size_of::<extab_runtime::Error>() <= 96);
}

#[test]
fn no_target_is_dropped_in_silence() {
    let second = "the step at 0 has a second `branch` or `switch`";
    refuses(&[jump(9).branch(0, 0, 0)], &[], 0, second);
    refuses(&[HALT.switch(1).switch(1), Step::case(0, 0, 0)], &[], 0, second);
    refuses(&[HALT.switch(1), Step::case(0, 0, 0).branch(0, 0, 0)], &[], 0, second);
    let count = |declared, given| {
        format!(
            "the step at 0 has `switch({declared})`, but the number of cases after it is {given}"
        )
    };
    refuses(&[HALT.switch(2), Step::case(0, 0, 0), HALT], &[], 0, &count(2, 1));
    refuses(&[HALT.switch(1), Step::case(0, 0, 0), Step::case(0, 0, 0)], &[], 0, &count(1, 2));
    refuses(&[HALT.switch((1 << 24) - 2)], &[], 0, &count((1 << 24) - 2, 0));
    let too_large = "the step at 0 has a `switch` with more cases than code can hold";
    for count in [(1 << 24) - 1, 1 << 24, u32::MAX] {
        refuses(&[HALT.switch(count)], &[], 0, too_large);
    }
    let stray = |at| {
        format!(
            "a `Step::case` at {at} is used as an instruction, with no `switch` or with a method"
        )
    };
    refuses(&[HALT, Step::case(0, 0, 0)], &[], 1, &stray(1));
    refuses(&[HALT.switch(1), Step::case(0, 0, 0).stop()], &[], 0, &stray(0));
}

#[test]
fn huge_numbers_are_errors_and_take_no_memory() {
    accepts(&[Step::new(u32::MAX - 1, 0, 0), jump(0)], &[], 0);
    refuses(
        &[Step::new(u32::MAX, 0, 0), HALT],
        &[],
        u32::MAX,
        "the code is too long at 4294967295: it must have fewer than 2^24 steps and 2^32 offsets",
    );
    refuses(
        &[Step::new(1, 0, u32::MAX), PUSH, HALT],
        &[],
        1,
        "the stack depth is too great to count at 1",
    );
}

#[test]
fn a_decoder_that_is_stuck_or_endless_is_stopped() {
    for (step, pulled, offset) in
        [(Step::invalid(), 1, 0), (Step::new(0, 0, 0), 1, 0), (NOP, 1 << 24, (1 << 24) - 1)]
    {
        let mut count = 0;
        let error = Table::default().verify(std::iter::repeat(step).inspect(|_| count += 1));
        assert_eq!((error.unwrap_err().offset(), count), (Some(offset), pulled));
    }
}

#[test]
fn empty_entries_are_left_out_but_counted_and_bad_bytes_are_refused() {
    let with_empty = bytes("80 00 3f 3f  80 01 01 00");
    let error = Table::from_bytes(&with_empty).unwrap().verify([NOP, HALT]).unwrap_err();
    assert_eq!((error.entry(), error.offset()), (Some(1), Some(1)));
    let error = Table::from_trusted_bytes(&[0x80, 1]).verify([HALT]).unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::Malformed, None));
}

#[test]
fn long_chains_and_deep_nests_of_handlers_do_not_recurse() {
    const COUNT: u32 = 200_000;
    let code = vec![HALT; COUNT as usize + 1];
    let chain: Vec<Entry> = (2..=COUNT).map(|at| entry(at..at + 1, at - 1, 0)).collect();
    accepts(&code, &chain, 1);
    let nest: Vec<Entry> = (1..=COUNT).rev().map(|end| entry(0..end, end, 0)).collect();
    assert_eq!(clauses(&nest).as_table().verify(code), Ok(1));
}

#[test]
fn a_step_knows_its_length_and_prints_as_it_is_made() {
    assert_eq!([CALL.len(), Step::invalid().len(), Step::case(1, 2, 3).len()], [3, 1, 0]);
    let all = CALL.branch(4, 5, 6).switch(2).stop().never_raises().entry_point(7);
    let throw = NOP.always_raises().receives(0);
    assert_eq!(format!("{throw:?}"), "Step::new(1, 0, 0).always_raises().receives(0)");
    assert_eq!(
        format!("{:?}", [all, NOP, Step::case(1, 2, 3), Step::invalid()]),
        "[Step::new(3, 0, 1).branch(4, 5, 6).switch(2).stop().never_raises().entry_point(7), \
         Step::new(1, 0, 0), Step::case(1, 2, 3), Step::invalid()]"
    );
}

#[test]
fn two_paths_from_handlers_are_described_alike_and_the_longest_numbers_fit() {
    const FAR: u32 = 4_000_000_000;
    let handler = |receives| jump(FAR + 2).receives(receives);
    let code = [
        Step::new(FAR, 0, 0).stop().never_raises(),
        handler(2_000_000_000),
        handler(2_000_000_001),
        HALT,
    ];
    let rows = [FAR, FAR + 1].map(|target| lasti(entry(0..FAR, target, 2_000_000_000)));
    let error = clauses(&rows).as_table().verify(code).unwrap_err();
    let expected = "\
the instruction at 4000000002 is reached with 4000000001 values from 4000000000, but with 4000000002 values from 4000000001
  note: the path through 4000000000 comes from the handler at 4000000000
  note: that handler starts with 4000000001 values: 2000000000 kept, the offset for `lasti`, and the 2000000000 that it `receives`
  note: the path through 4000000001 comes from the handler at 4000000001
  note: that handler starts with 4000000002 values: 2000000000 kept, the offset for `lasti`, and the 2000000001 that it `receives`
  help: usual causes: a missing push or pop, an exception left on the stack, a wrong handler depth or jump, a wrong step";
    assert_eq!(format!("{error:#}"), expected);
}

#[test]
fn display_has_the_headline_and_debug_has_the_whole_message() {
    let error = Table::default().verify([POP]).unwrap_err();
    let headline = "the instruction at 0 pops 1 value, but the stack has 0";
    assert_eq!(error.to_string(), headline);
    let message = format!("{error:#}");
    assert!(message.starts_with(headline) && message.contains("\n  help: "), "{message}");
    assert_eq!(
        format!("{error:?}"),
        format!("Error {{ kind: Verification, message: \"{message}\" }}")
    );
    let indented = message.replace('\n', "\n    ");
    let pretty = format!("Error {{\n    kind: Verification,\n    message: \"{indented}\",\n}}");
    assert_eq!(format!("{error:#?}"), pretty);
    let of_table = Table::from_bytes(&[1]).unwrap_err();
    assert_eq!(format!("{of_table:#}"), of_table.to_string());
    assert_eq!(
        format!("{of_table:?}"),
        format!("Error {{ kind: Malformed, message: \"{of_table}\" }}")
    );
}

#[test]
fn the_offsets_that_the_help_offers_all_verify() {
    let code = [
        Step::new(2, 0, 0),
        Step::new(2, 0, 0).stop(),
        Step::new(2, 0, 0),
        Step::new(2, 0, 0).stop(),
    ];
    let verify = |[start, end, target]: [u32; 3]| {
        clauses(&[entry(start..end, target, 0)]).as_table().verify(code)
    };
    for (row, field, offered) in [
        ([1, 4, 4], 0, &[0, 2][..]),
        ([3, 4, 4], 0, &[2]),
        ([0, 3, 4], 1, &[2, 4]),
        ([0, 1, 4], 1, &[2]),
        ([0, 4, 5], 2, &[4, 6]),
        ([0, 4, 7], 2, &[6]),
    ] {
        let words: Vec<String> = offered.iter().map(u32::to_string).collect();
        let message = format!("{:#}", verify(row).unwrap_err());
        assert!(message.ends_with(&format!("\n  help: write {}", words.join(" or "))), "{message}");
        for &offset in offered {
            let mut fixed = row;
            fixed[field] = offset;
            assert_eq!(verify(fixed), Ok(1));
        }
    }
}
