//! Each rule of verification, with its message. A catch table must say the same as a flat one.

use extab_runtime::{CatchTableBuf, Clause, Entry, ErrorKind, Step, Table, TableBuf};

use crate::support::{bytes, entry, lasti};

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

#[track_caller]
fn refuses(steps: &[Step], rows: &[Entry], offset: u32, message: &str) {
    let table = TableBuf::from_entries(rows.to_vec()).unwrap();
    let error = table.as_table().verify(steps.to_vec()).unwrap_err();
    assert_eq!(error.to_string(), message);
    assert_eq!((error.kind(), error.offset()), (ErrorKind::Verification, Some(offset)));
    let error = clauses(rows).as_table().verify(steps.to_vec()).unwrap_err().to_string();
    assert_eq!(error.replace("clause ", "entry "), message);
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
fn it_works_in_const_evaluation_in_36_bytes_an_instruction() {
    const TABLE: Table = Table::from_trusted_bytes(&[0x82, 1, 4, 0]);
    const ANSWER: bool =
        matches!(TABLE.verify_in(&mut [PUSH, PUSH, DIVIDE, RETURN, RETURN]), Ok(2));
    assert_eq!((ANSWER, size_of::<Step>()), (true, 36));
}

#[test]
fn rule_1_everything_is_where_an_instruction_begins() {
    let code = [PUSH, CALL, RETURN, RETURN];
    accepts(&code, &[entry(1..4, 5, 1)], 2);
    refuses(
        &code,
        &[entry(2..4, 5, 1)],
        2,
        "entry 0: the start of 2..4 => 5 [1] is inside the instruction at 1; write 1 or 4",
    );
    refuses(
        &code,
        &[entry(1..3, 5, 1)],
        3,
        "entry 0: the end of 1..3 => 5 [1] is inside the instruction at 1; write 1 or 4",
    );
    refuses(
        &code,
        &[entry(0..1, 3, 0)],
        3,
        "entry 0: the target of 0..1 => 3 [0] is inside the instruction at 1; write 1 or 4",
    );
    let outside = "is outside the code, which ends at 6; it must be where an instruction begins";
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
    let message =
        "the instruction at 1 branches to 3, which is inside the instruction at 2; write 2 or 5";
    refuses(&[NOP, jump(3), CALL], &[], 1, message);
    refuses(&[HALT, jump(3), CALL], &[], 1, message);
    refuses(
        &[NOP, Step::new(0, 0, 0)],
        &[],
        1,
        "the instruction at 1 has length 0; it must be 1 or more",
    );
    refuses(
        &[HALT, Step::invalid()],
        &[],
        1,
        "what is at 1 is no instruction of this VM; if it is an operand, check the length of the instruction before it",
    );
}

#[test]
fn rule_2_names_both_ways_in() {
    refuses(
        &[NOP.branch(2, 0, 0), PUSH, HALT],
        &[],
        2,
        "the instruction at 2 is reached with 0 values by the branch at 0, but with 1 value after the one at 1; push or pop on one way until both have the same depth",
    );
    refuses(
        &[PUSH, jump(0)],
        &[],
        0,
        "the instruction at 0 is reached with 0 values as the start of the code, but with 1 value by the branch at 1; push or pop on one way until both have the same depth",
    );
    refuses(
        &[PUSH, HALT.entry_point(2)],
        &[],
        1,
        "the instruction at 1 is reached with 2 values as an entry point, but with 1 value after the one at 0; push or pop on one way until both have the same depth",
    );
    refuses(
        &[PUSH, CALL, HALT, jump(4)],
        &[entry(1..4, 5, 0)],
        4,
        "entry 0: the instruction at 4 is reached with 2 values after the one at 1, but with 1 value by the branch at 5; control comes from the handler of 1..4 => 5 [0], which begins with 1 value (depth 0 and the exception), so check that depth, and whether `lasti` is missing",
    );
    refuses(
        &[NOP, NOP, HALT, HALT],
        &[entry(0..1, 3, 0), lasti(entry(1..2, 3, 0))],
        3,
        "entry 1 (against entry 0): the instruction at 3 is reached with 1 value as a handler, but with 2 values as a handler; control comes from the handler of 1..2 => 3 [0] lasti, which begins with 2 values (depth 0, the offset for lasti and the exception), so check that depth, and whether it needs `lasti`",
    );
}

#[test]
fn a_way_that_does_not_explain_the_depth_is_not_named() {
    // At 0 the branch is dead, at 3 it never goes on, and at 4 is the way that came first.
    let code = [jump(2), jump(5), NOP.branch(6, 0, 1), PUSH, HALT.branch(5, 0, 1), HALT, jump(5)];
    refuses(
        &code,
        &[],
        5,
        "the instruction at 5 is reached with 2 values by the branch at 4, but with 1 value by the branch at 6; push or pop on one way until both have the same depth",
    );
}

#[test]
fn a_switch_before_and_a_dead_branch_of_the_same_depth_are_told_apart() {
    let advice = "push or pop on one way until both have the same depth";
    let code = [NOP.switch(1), Step::case(2, 0, 1), HALT, jump(1)];
    refuses(
        &code,
        &[],
        1,
        &format!(
            "the instruction at 1 is reached with 0 values after the one at 0, but with 1 value by the branch at 2; {advice}"
        ),
    );
    let code = [jump(2), jump(4), jump(4), HALT, PUSH, jump(4)];
    refuses(
        &code,
        &[],
        4,
        &format!(
            "the instruction at 4 is reached with 0 values by the branch at 2, but with 1 value by the branch at 5; {advice}"
        ),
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
    let message =
        "the instruction at 1 pops 2 values, but the stack has 1; push what it needs before it";
    refuses(&[PUSH, DIVIDE, HALT], &[], 1, message);
    refuses(&[PUSH, HALT.branch(2, 2, 0), HALT], &[], 1, message);
    refuses(
        &[NOP, HALT, RERAISE],
        &[entry(0..1, 2, 0)],
        2,
        "entry 0: the instruction at 2 pops 2 values, but the stack has 1; control comes from the handler of 0..1 => 2 [0], which begins with 1 value (depth 0 and the exception), so check that depth, and whether `lasti` is missing",
    );
    refuses(
        &[NOP, CALL],
        &[],
        1,
        "control runs off the end of the code after the instruction at 1; end the code with one whose step has `stop`, such as a return",
    );
    refuses(&[], &[], 0, "there is no code, so control runs off its end at 0");
    accepts(&[HALT, DIVIDE], &[], 0);
}

#[test]
fn rule_4_what_may_raise_leaves_the_handlers_values() {
    let message = "entry 0: the instruction at 4 leaves 0 values, but its handler 1..5 => 6 [1] keeps 1; end the range before it, or lower the depth";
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
        "entry 0: the instruction at 1 leaves 0 values, but its handler 1..2 => 4 [1] keeps 1; end the range before it, or lower the depth",
    );
}

#[test]
fn rule_5_no_handler_catches_itself() {
    let advice =
        "move the handler out of the range, or begin it with an instruction that never raises";
    refuses(
        &[NOP, HALT, RETURN],
        &[entry(0..3, 2, 0)],
        2,
        &format!(
            "entry 0: the handler at 2 catches itself: its first instruction may raise and is covered by 0..3 => 2 [0]; {advice}"
        ),
    );
    accepts(&[NOP, HALT, POP, HALT], &[entry(0..4, 2, 0)], 1);
    let rows = [entry(1..2, 2, 0), entry(2..3, 1, 0)];
    let table = TableBuf::from_entries(rows).unwrap();
    assert_eq!(
        table.as_table().verify([HALT; 3]).unwrap_err().to_string(),
        format!(
            "entry 0: the handler at 1 catches itself: its first instruction may raise and is covered by 1..2 => 2 [0], which leads back to it; {advice}"
        )
    );
    assert!(clauses(&rows).as_table().verify([HALT; 3]).is_err());
}

#[test]
fn no_target_is_dropped_in_silence() {
    let second = "the step at 0 is given a second `branch` or `switch`; give all further targets with one `switch`, and a `Step::case` for each";
    refuses(&[jump(9).branch(0, 0, 0)], &[], 0, second);
    refuses(&[HALT.switch(1).switch(1), Step::case(0, 0, 0)], &[], 0, second);
    refuses(&[HALT.switch(1), Step::case(0, 0, 0).branch(0, 0, 0)], &[], 0, second);
    let count = |declared, given| {
        format!(
            "the step at 0 has `switch({declared})`, but the number of cases after it is {given}; give one `Step::case` for each target"
        )
    };
    refuses(&[HALT.switch(2), Step::case(0, 0, 0), HALT], &[], 0, &count(2, 1));
    refuses(&[HALT.switch(1), Step::case(0, 0, 0), Step::case(0, 0, 0)], &[], 0, &count(1, 2));
    refuses(&[HALT.switch((1 << 24) - 2)], &[], 0, &count((1 << 24) - 2, 0));
    let too_large =
        "the step at 0 has a `switch` too large for code of fewer than 2^24 steps; check its count";
    for count in [(1 << 24) - 1, 1 << 24, u32::MAX] {
        refuses(&[HALT.switch(count)], &[], 0, too_large);
    }
    let stray = |at| {
        format!(
            "a `Step::case` at {at} stands for an instruction; it must follow a step with `switch`, and takes no further method"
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
        "the code is too long at 4294967295; it must have fewer than 2^24 steps and 2^32 offsets",
    );
    refuses(
        &[Step::new(1, 0, u32::MAX), PUSH, HALT],
        &[],
        1,
        "the stack's depth is too great to count at 1; check what is pushed",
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
    assert_eq!(
        format!("{:?}", [all, NOP, Step::case(1, 2, 3), Step::invalid()]),
        "[Step::new(3, 0, 1).branch(4, 5, 6).switch(2).stop().never_raises().entry_point(7), \
         Step::new(1, 0, 0), Step::case(1, 2, 3), Step::invalid()]"
    );
}
