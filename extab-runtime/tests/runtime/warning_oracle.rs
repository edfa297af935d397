//! The four kinds of warning, each as its definition reads.

use std::collections::BTreeMap;

use extab_runtime::FlowWarningKind::{
    self, DeadTry, FallsIntoHandler, JumpLeavesBlockOpen, ReturnLeavesBlockOpen,
};
use extab_runtime::{Block, Flow};

use crate::code_oracle::{Op, lay_out};

/// Checks the warnings of a flow with no blocks, and returns their kinds. `inferred_at` are the
/// offsets at which inferred handlers were first entered.
pub fn check(
    flow: &Flow,
    ops: &[Op],
    handlers: &[u32],
    inferred_at: &[u32],
) -> Vec<FlowWarningKind> {
    compare(flow, ops, handlers, inferred_at, |_, _| None)
}

/// The same for a flow from blocks.
pub fn check_blocks(flow: &Flow, ops: &[Op], blocks: &[Option<Block>]) -> Vec<FlowWarningKind> {
    let (Ok(table), Some((code, _))) = (flow.table(), lay_out(ops)) else { return vec![] };
    let blocks: BTreeMap<u32, Option<Block>> = code.keys().copied().zip(blocks.to_vec()).collect();
    let enters: BTreeMap<u32, u32> = (blocks.iter())
        .filter_map(|(&at, block)| match block {
            Some(Block::Enter { target, .. }) => Some((at, *target)),
            _ => None,
        })
        .collect();
    let handler_at = |at| table.lookup(at).map(|entry| entry.target);
    let live_enters = |handler: u32| {
        let is_live = |at: u32| flow.depth(at).is_some() && !code[&at].successors(at).is_empty();
        enters
            .iter()
            .filter(move |(at, target)| **target == handler && is_live(**at))
            .map(|it| *it.0)
    };
    let left_open = |at: u32, op: &Op| {
        // The table gives the block that is open before an instruction, and so the next one out too.
        let handler = match blocks[&at] {
            Some(Block::Enter { target, .. }) => target,
            Some(Block::Leave(count)) => {
                (0..count).try_fold(handler_at(at)?, |it, _| handler_at(it))?
            }
            None => handler_at(at)?,
        };
        if op.targets.is_empty() {
            return (op.stops && !op.raises).then_some(ReturnLeavesBlockOpen);
        }
        // If several instructions enter this block, any of them may count as its `Enter`.
        let after = live_enters(handler)
            .filter(|&entered| entered < at && !enters.contains_key(&at))
            .count();
        let is_warned = flow
            .warnings()
            .unwrap()
            .iter()
            .any(|it| (it.offset(), it.kind()) == (at, JumpLeavesBlockOpen));
        let is_after = after == live_enters(handler).count() || after > 0 && is_warned;
        let jumps_out = at < handler && op.targets.iter().any(|target| target[0] >= handler);
        (is_after && jumps_out).then_some(JumpLeavesBlockOpen)
    };
    let handlers: Vec<u32> = table.as_table().entries().map(|entry| entry.target).collect();
    for warning in flow.warnings().unwrap().iter().filter(|it| it.kind() == DeadTry) {
        let is_dropped = !handlers.contains(&enters[&warning.offset()]);
        assert_eq!(warning.to_string().contains("is dropped"), is_dropped, "{warning}");
    }
    compare(flow, ops, &handlers, &enters.keys().copied().collect::<Vec<_>>(), left_open)
}

fn compare(
    flow: &Flow,
    ops: &[Op],
    handlers: &[u32],
    tries: &[u32],
    left_open: impl Fn(u32, &Op) -> Option<FlowWarningKind>,
) -> Vec<FlowWarningKind> {
    let Ok(warnings) = flow.warnings() else { return vec![] };
    let mut expected = Vec::new();
    for (at, op) in lay_out(ops).unwrap().0 {
        let kinds = match flow.depth(at) {
            Some(_) => {
                let falls_in = !op.stops && handlers.contains(&(at + op.len));
                [falls_in.then_some(FallsIntoHandler), left_open(at, op)]
            }
            None => [tries.contains(&at).then_some(DeadTry), None],
        };
        expected.extend(kinds.into_iter().flatten().map(|kind| (at, kind)));
    }
    let found: Vec<_> = warnings.iter().map(|it| (it.offset(), it.kind())).collect();
    assert_eq!(found, expected, "{}", flow.listing(|_| ""));
    for warning in &warnings {
        if let Some((_, handler)) = warning.to_string().split_once("still uses its handler at ") {
            assert!(handlers.contains(&handler.parse().unwrap()), "{warning}");
        }
    }
    warnings.iter().map(|it| it.kind()).collect()
}
