//! The `blocks` example, and `Flow`, on programs that nobody picked.

#[path = "../../examples/blocks/bytecode.rs"]
mod bytecode;
#[allow(dead_code, reason = "only the naive verifier is needed here")]
#[path = "../../extab-runtime/tests/runtime/code_oracle.rs"]
mod code_oracle;
#[path = "../../examples/blocks/compiler.rs"]
mod compiler;
mod conformance;
mod counting;
#[allow(dead_code, reason = "likewise")]
#[path = "../../extab-runtime/tests/runtime/flow_oracle.rs"]
mod flow_oracle;
#[allow(dead_code, reason = "only `seeded` is needed here")]
#[path = "../../extab-runtime/tests/runtime/support.rs"]
mod support;
#[path = "../../examples/blocks/syntax.rs"]
mod syntax;
#[path = "../../examples/blocks/tables.rs"]
mod tables;
#[path = "../../examples/blocks/vm.rs"]
mod vm;

use std::cell::Cell;

use bytecode::Op;
use extab::{Flow, Table};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use syntax::Statement::{self, Break, Finally, Repeat, Return, Try, Work};

fn program() -> impl Strategy<Value = Vec<Statement>> {
    let leaf = prop_oneof![6 => (0..100_i64).prop_map(Work), 2 => Just(Break), 1 => (1..9_i64).prop_map(Return)];
    let statement = leaf.prop_recursive(4, 40, 3, |inner| {
        let block = || vec(inner.clone(), 0..4);
        prop_oneof![
            (block(), block()).prop_map(|(body, catch)| Try { body, catch }),
            (block(), vec(inner.clone(), 0..2))
                .prop_map(|(body, finally)| Finally { body, finally }),
            (0..3_i64, block()).prop_map(|(times, body)| Repeat { times, body }),
        ]
    });
    vec(statement, 1..4)
}

/// Runs `test` on each program, and requires so many of each of the things that it counts.
fn on_programs<const N: usize>(
    cases: u32,
    least: u32,
    test: impl Fn(&[Statement], u64) -> [bool; N],
) {
    let counts = [const { Cell::new(0) }; N];
    let count = |(program, choice): (Vec<Statement>, u64)| {
        counts
            .iter()
            .zip(test(&program, choice))
            .for_each(|(n, is)| n.set(n.get() + u32::from(is)));
        Ok(())
    };
    TestRunner::new(support::seeded(cases)).run(&(program(), any::<u64>()), count).unwrap();
    assert!(counts.iter().all(|count| count.get() >= least), "{counts:?}");
}

/// The work that is done, and the outcome. Each bit of `raises` makes one piece of work raise.
fn trace(code: &[Op], table: Option<Table>, raises: u64) -> (Vec<i64>, Result<i64, i64>) {
    let mut done = Vec::new();
    let outcome = vm::run(code, table, |work| {
        done.push(work);
        if raises >> ((done.len() - 1) % 64) & 1 == 0 { Ok(()) } else { Err(work) }
    });
    (done, outcome)
}

#[test]
fn both_vms_do_the_same_wherever_something_raises() {
    on_programs(2000, 300, |program, random| {
        let (code, inlined) = (compiler::compile(program), counting::compile(program).code);
        let moved = [&code, &inlined]
            .map(|code| tables::without_blocks(code, &tables::flow(code)).unwrap());
        let (work, _) = trace(&code, None, 0);
        let (mut caught, mut uncaught) = (false, false);
        for raises in (0..work.len().min(64)).map(|bit| 1 << bit).chain([
            0,
            random,
            random & random >> 7,
            u64::MAX,
        ]) {
            let expected = trace(&code, None, raises);
            for (code, table) in &moved {
                assert!(code.iter().all(|&op| tables::block(op).is_none()));
                assert_eq!(trace(code, Some(table.as_table()), raises), expected);
            }
            caught |= raises.is_power_of_two() && expected.1.is_ok();
            uncaught |= expected.1.is_err();
        }
        [caught, uncaught]
    });
}

#[test]
fn blocks_and_both_kinds_of_builder_give_each_instruction_the_same_handler() {
    on_programs(2000, 100, |program, _| {
        let counting::Compiled { code, inferred, counted } = counting::compile(program);
        let steps: Vec<_> = code.iter().map(|&op| tables::step(op)).collect();
        let (of_blocks, inferred) =
            (tables::flow(&code), Flow::from_builder(inferred, steps.clone()));
        let [by_blocks, by_inference] =
            [&of_blocks, &inferred].map(|flow| flow_oracle::check(flow, &steps).unwrap());
        let by_count = counted.finish().unwrap();
        let handler = |table: &extab::TableBuf, at| {
            table.lookup(at).map(|it| (it.target, it.depth, it.lasti))
        };
        let mut has_dead_try = false;
        for at in 0..code.len() as u32 {
            assert_eq!(of_blocks.depth(at), inferred.depth(at));
            if of_blocks.depth(at).is_some() {
                assert_eq!(
                    [handler(&by_blocks.0, at), handler(&by_inference.0, at)],
                    [handler(&by_count, at); 2]
                );
            } else {
                assert_eq!(by_blocks.0.lookup(at), None);
                has_dead_try |= matches!(code[at as usize], Op::PushHandler(_));
            }
        }
        assert_eq!(by_blocks.1, by_inference.1);
        [has_dead_try, by_count.as_table().entries().any(|entry| entry.depth > 1)]
    });
}

fn described(op: Op) -> code_oracle::Op {
    let (pops, pushes) = match op {
        Op::Push(_) => (0, 1),
        Op::Pop | Op::Return | Op::Reraise => (1, 0),
        Op::Next(_) => (1, 1),
        _ => (0, 0),
    };
    code_oracle::Op {
        len: 1,
        pops,
        pushes,
        stops: matches!(op, Op::Jump(_) | Op::Return | Op::Reraise),
        raises: matches!(op, Op::Work(_) | Op::Reraise),
        always_raises: op == Op::Reraise,
        receives: 1,
        entry_point: None,
        targets: if let Op::Jump(to) | Op::Next(to) = op {
            vec![[to, pops, pushes]]
        } else {
            vec![]
        },
        has_branch: true,
    }
}

#[test]
fn a_leave_that_is_dropped_or_added_is_refused_or_confirmed() {
    on_programs(3000, 50, |program, random| {
        let code = compiler::compile(program);
        let (ops, steps): (Vec<_>, Vec<_>) =
            code.iter().map(|&op| (described(op), tables::step(op))).unzip();
        let is_refused = |from, to| {
            let mut blocks: Vec<_> = code.iter().map(|&op| tables::block(op)).collect();
            let places: Vec<usize> = (0..code.len()).filter(|&at| blocks[at] == from).collect();
            blocks[places[(random as usize).checked_rem(places.len())?]] = to;
            let flow = Flow::from_blocks(steps.iter().copied().zip(blocks.clone()));
            assert_eq!(flow_oracle::check(&flow, &steps), flow_oracle::from_blocks(&ops, &blocks));
            Some(flow.table().is_err())
        };
        let leave = tables::block(Op::PopHandler);
        let (dropped, added) = (is_refused(leave, None), is_refused(None, leave));
        [dropped == Some(true), dropped == Some(false), added == Some(true), added == Some(false)]
    });
}

#[test]
fn a_break_that_forgets_to_pop_its_handler_is_named_and_can_be_fixed() {
    let body = vec![Try { body: vec![Work(1), Break], catch: vec![] }];
    let mut code = compiler::compile(&[Repeat { times: 2, body }, Work(2)]);
    assert_eq!(std::mem::replace(&mut code[4], Op::Jump(5)), Op::PopHandler);
    let message = format!("{:#}", tables::flow(&code).table().unwrap_err());
    assert!(message.contains("from 5, the block entered at 2 is open"), "{message}");

    code[4] = Op::PopHandler;
    let (code, table) = tables::without_blocks(&code, &tables::flow(&code)).unwrap();
    assert_eq!(trace(&code, Some(table.as_table()), 0b10), (vec![1, 2], Err(2)));
}

#[test]
fn after_the_move_a_try_that_does_not_raise_runs_no_instruction() {
    let up_to_return = |program: &[Statement]| {
        let code = compiler::compile(program);
        let (moved, _) = tables::without_blocks(&code, &tables::flow(&code)).unwrap();
        [code, moved]
            .map(|code| code.into_iter().take_while(|&op| op != Op::Return).collect::<Vec<_>>())
    };
    let [bare, _] = up_to_return(&[Work(1)]);
    let [before, after] = up_to_return(&[Try { body: vec![Work(1)], catch: vec![Work(2)] }]);
    assert_eq!((before.len(), after), (bare.len() + 2, bare));
}

#[test]
fn a_break_and_a_return_run_each_finally_on_their_way() {
    let cleaned = |body, number| Finally { body: vec![body], finally: vec![Work(number)] };
    let looping = Repeat { times: 5, body: vec![cleaned(cleaned(Break, 1), 2)] };
    let code = compiler::compile(&[cleaned(looping, 3), cleaned(Return(7), 4), Work(5)]);
    assert_eq!(trace(&code, None, 0), (vec![1, 2, 3, 4], Ok(7)));
    assert_eq!(trace(&code, None, 1), (vec![1, 2, 3], Err(1)));
}

#[test]
#[cfg(target_pointer_width = "64")]
#[should_panic = "an offset must fit 32 bits"]
fn an_offset_is_not_cut_to_fit() {
    compiler::narrow(1 << 32);
}
