//! `Flow::warnings`: each kind with its message, and what is not warned of.

use extab_runtime::FlowWarningKind::{
    self, DeadTry, FallsIntoHandler, JumpLeavesBlockOpen, ReturnLeavesBlockOpen,
};
use extab_runtime::{Builder, Flow, Step};

use crate::flow::{HALT, NOP, POP, PUSH, blocks, enter, inferred, jump, leave, listing, plain};
use crate::support::entry;

fn warned(flow: &Flow) -> Vec<(u32, FlowWarningKind)> {
    flow.warnings().unwrap().iter().map(|it| (it.offset(), it.kind())).collect()
}

#[test]
fn each_kind_is_listed_under_its_instruction() {
    let code = [
        enter(4),
        plain(NOP.branch(5, 0, 0)),
        leave(1),
        plain(PUSH),
        plain(HALT),
        plain(HALT),
        enter(4),
    ];
    let expected = "
offset  depth  handler
     0      0              Enter            <- enters the block
     1      0  ┐ => 4 [0]  If
 warning: the instruction at 1 jumps out of the block entered at 0, which stays open
    note: it branches to 5, and the handler is at 4
    help: usual causes: a `break` that does not leave its block, no `Leave` at the end of the `try`
     2      0  ┘           Leave
     3      0              Push
 warning: the instruction at 3 falls into the handler at 4
    help: usual causes: no jump over the `catch`, a handler that is bound too early
>    4      1              Halt             <- the handler
     5      0  ╴ => 4 [0]  Halt             <- the target of the jump
 warning: the instruction at 5 returns with the block entered at 0 still open
    help: usual causes: a `return` or `break` that does not leave its block, no `Leave` at the end of the `try`
     6   dead              Enter
 warning: the `try` at 6 is unreachable, but another `try` still uses its handler at 4
    help: usual causes: a function with no `entry_point`, a wrong jump, dead source code, a dead copy of a `finally`
";
    let flow = blocks(&code);
    assert_eq!(
        listing(&flow, &["Enter", "If", "Leave", "Push", "Halt", "Halt", "Enter"]),
        expected
    );
    let kinds =
        [(1, JumpLeavesBlockOpen), (3, FallsIntoHandler), (5, ReturnLeavesBlockOpen), (6, DeadTry)];
    assert_eq!((warned(&flow), flow.stack_size()), (kinds.into(), Ok(1)));
}

#[test]
fn a_warning_prints_as_an_error_does() {
    let warning = Flow::from_entries([entry(0..1, 1, 0)], [PUSH, HALT]).warnings().unwrap()[0];
    let headline = "the instruction at 0 falls into the handler at 1";
    assert_eq!(warning.to_string(), headline);
    let message = format!("{warning:#}");
    assert!(message.starts_with(&format!("{headline}\n  help: ")));
    let debug = format!("FlowWarning {{ kind: FallsIntoHandler, message: \"{message}\" }}");
    assert_eq!(format!("{warning:?}"), debug);
    assert_eq!(std::collections::HashSet::from([warning, warning]).len(), 1);
}

#[test]
fn an_error_comes_in_place_of_warnings_but_rows_that_overlap_do_not() {
    let flow = Flow::from_entries([entry(0..1, 1, 0)], [POP, HALT]);
    assert_eq!(flow.warnings(), Err(flow.stack_size().unwrap_err()));
    let flow = Flow::from_entries([entry(0..1, 1, 0); 2], [PUSH, HALT]);
    assert_eq!(warned(&flow), [(0, FallsIntoHandler)]);
}

#[test]
fn a_switch_has_one_warning_of_each_kind() {
    let (case, throw) = (plain(Step::case(5, 0, 0)), plain(NOP.stop()));
    let switch = (PUSH.switch(2), leave(1).1);
    let flow = blocks(&[enter(4), enter(3), switch, case, case, throw, throw, throw]);
    assert_eq!(warned(&flow), [(2, FallsIntoHandler), (2, JumpLeavesBlockOpen)]);
}

#[test]
fn a_throw_a_loop_and_an_exit_that_leaves_its_block_are_not_warned_of() {
    for exit in [plain(NOP.stop()), plain(jump(1)), (HALT, leave(1).1), (jump(3), leave(1).1)] {
        assert_eq!(warned(&blocks(&[enter(2), exit, plain(HALT), plain(HALT)])), []);
    }
    // The handler comes before the `Enter`, so no jump is between the two.
    assert_eq!(warned(&blocks(&[plain(jump(2)), plain(HALT), enter(1), plain(jump(3))])), []);
}

#[test]
fn a_dropped_handler_is_warned_of_where_it_was_first_entered() {
    let steps = [HALT, NOP, NOP, NOP, HALT, HALT];
    let flow = inferred(
        &[(Some(5), &[[1, 1], [2, 3]]), (Some(5), &[[3, 3]]), (Some(5), &[[3, 4]])],
        &steps,
    );
    assert_eq!(warned(&flow), [(1, DeadTry), (3, DeadTry)]);

    let mut builder = Builder::new();
    let handler = builder.declare(0, false);
    builder.enter(handler, 1).and_then(|()| builder.leave(handler, 4)).unwrap();
    builder.bind(handler, 5).unwrap();
    assert_eq!(warned(&Flow::from_builder(builder, steps)), []);
}

#[test]
fn a_dead_try_is_said_to_lose_its_handler_only_if_no_other_try_has_it() {
    let told = |flow: Flow| flow.warnings().unwrap().iter().map(|it| it.to_string()).collect();
    let dropped = vec!["the `try` at 4 is unreachable, so its handler is dropped".to_owned()];
    let shared = "the `try` at 4 is unreachable, but another `try` still uses its handler at 3";
    let steps = [NOP, NOP, HALT, HALT, NOP, HALT];
    for (target, expected) in [(3, vec![shared.to_owned()]), (5, dropped.clone())] {
        let code = [enter(3), leave(1), plain(HALT), plain(HALT), enter(target), plain(HALT)];
        let of_builder = inferred(&[(Some(3), &[[0, 1]]), (Some(target), &[[4, 5]])], &steps);
        let told: [Vec<String>; 2] = [blocks(&code), of_builder].map(told);
        assert_eq!(told, [expected.clone(), expected]);
    }
    // Two start at one offset, and one of them does lose its handler.
    let both = [(Some(3), &[[0, 1]][..]), (Some(3), &[[4, 4]]), (Some(5), &[[4, 5]])];
    assert_eq!(told(inferred(&both, &steps)), dropped);
}

#[test]
fn a_million_nested_blocks_with_a_warning_in_each_take_no_more_than_their_code() {
    const COUNT: u32 = 1_000_000;
    let enters = (0..COUNT).map(|n| enter(COUNT + 1 + n));
    let flow = Flow::from_blocks(enters.chain((0..=COUNT).map(|_| plain(HALT))));
    assert_eq!(flow.warnings().unwrap().len(), COUNT as usize);
    assert!(flow.listing(|_| "Op").to_string().len() < 400 * COUNT as usize);
}
