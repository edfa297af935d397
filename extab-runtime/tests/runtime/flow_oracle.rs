//! A naive way from blocks to a table, and any input at all for `Flow`. A fuzz target and the tests
//! of the `blocks` example share this.

use std::collections::BTreeMap;

use extab_runtime::{Block, Builder, CatchTableBuf, Clause, Entry, Flow, Overlap, Step, TableBuf};

use crate::code_oracle::{Dice, Op, generate, lay_out, verify};

/// Carries a whole stack of blocks along every way. `None` if the code is to be refused.
pub fn from_blocks(ops: &[Op], blocks: &[Option<Block>]) -> Option<(TableBuf, usize)> {
    let (code, _) = lay_out(ops)?;
    let blocks: BTreeMap<u32, Option<Block>> = code.keys().copied().zip(blocks.to_vec()).collect();
    let starts = code.iter().filter(|(at, op)| **at == 0 || op.entry_point.is_some());
    let mut ways: Vec<(u32, u32, Vec<Entry>)> =
        starts.map(|(&at, op)| (at, op.entry_point.unwrap_or(0), vec![])).collect();
    let mut reached = BTreeMap::new();
    while let Some((at, depth, mut open)) = ways.pop() {
        let op = code.get(&at)?;
        if let Some(before) = reached.insert(at, (depth, open.clone())) {
            (before == (depth, open)).then_some(())?;
            continue;
        }
        let kept = depth.checked_sub(op.most_pops())?;
        match blocks[&at] {
            Some(Block::Enter { target, lasti }) if !op.ways(at).is_empty() => {
                let given = code.get(&target)?.receives.checked_add(lasti.into())?;
                ways.push((target, kept.checked_add(given)?, open.clone()));
                open.push(Entry { start: 0, end: 0, target, depth: kept, lasti });
            }
            Some(Block::Leave(count)) => open.truncate(open.len().checked_sub(count as usize)?),
            _ => {}
        }
        for [to, pops, pushes] in op.ways(at) {
            ways.push((to, (depth - pops).checked_add(pushes)?, open.clone()));
        }
    }
    let region = |(&start, (_, open)): (&u32, &(u32, Vec<Entry>))| {
        Some(Entry { start, end: start + code[&start].len, ..*open.last()? })
    };
    let table =
        TableBuf::from_regions(reached.iter().filter_map(region), Overlap::Innermost).ok()?;
    let stack_size = verify(ops, &table.as_table().entries().collect::<Vec<_>>()).ok()?;
    Some((table, stack_size))
}

/// What holds of every flow. Returns its answer.
pub fn check(flow: &Flow, steps: &[Step]) -> Option<(TableBuf, usize)> {
    let listing = flow.listing(|at| format!("<{at}>")).to_string();
    assert!(listing.len() < 1000 + 100 * steps.len(), "{listing}");
    let Err(error) = flow.stack_size() else {
        assert!(!listing.contains("error"), "{listing}");
        let (table, stack_size) = (flow.table().ok()?, flow.stack_size().unwrap());
        assert_eq!(table.as_table().verify(steps.to_vec()), Ok(stack_size));
        return Some((table, stack_size));
    };
    assert_eq!(flow.table(), Err(error));
    let (before, _) = listing.split_once(&format!("^ error: {error}\n")).expect(&listing);
    let is_about_a_row = ["the start of", "the end of", "the target of"]
        .iter()
        .any(|it| error.to_string().contains(it));
    if let (Some(offset), false) = (error.offset(), is_about_a_row) {
        let line = format!("<{offset}>");
        assert_eq!(
            before.lines().nth_back(1).unwrap().contains(&line),
            listing.contains(&line),
            "{listing}"
        );
    }
    None
}

/// Gives one program to each constructor. Returns which accepted it with some handler.
pub fn compare(bytes: &[u8]) -> [bool; 3] {
    let mut dice = Dice(bytes.iter());
    let (ops, rows) = generate(&mut dice);
    let steps: Vec<Step> = ops.iter().flat_map(Op::steps).collect();

    let flow = Flow::from_entries(rows.clone(), steps.clone());
    let clauses = CatchTableBuf::new(rows.iter().map(|&entry| Clause { entry, catches: () }));
    assert_eq!(flow.stack_size().ok(), clauses.unwrap().as_table().verify(steps.clone()).ok());
    if let Ok(table) = TableBuf::from_entries(rows.clone()) {
        assert_eq!(flow.stack_size(), table.as_table().verify(steps.clone()));
        assert_eq!(flow.table(), flow.stack_size().map(|_| table));
    }
    let of_entries = check(&flow, &steps);

    let mut offset = 0_u32;
    let block = |op: &Op| {
        offset = offset.wrapping_add(op.len);
        match rows.iter().find(|row| row.start == offset) {
            Some(&Entry { target, lasti, .. }) => Some(Block::Enter { target, lasti }),
            None => rows.iter().any(|row| row.end == offset).then(|| Block::Leave(dice.slip(1))),
        }
    };
    let blocks: Vec<Option<Block>> = ops.iter().map(block).collect();
    let with_block = |(op, &block): (&Op, &Option<Block>)| {
        op.steps().into_iter().zip([block].into_iter().chain(std::iter::repeat(None)))
    };
    let of_blocks = check(&Flow::from_blocks(ops.iter().zip(&blocks).flat_map(with_block)), &steps);
    assert_eq!(of_blocks, from_blocks(&ops, &blocks), "{steps:?} {blocks:?}");

    let of_builder = check(&Flow::from_builder(any_calls(&rows, &mut dice), steps.clone()), &steps);
    [of_entries, of_blocks, of_builder]
        .map(|answer| answer.is_some_and(|(table, _)| !table.is_empty()))
}

/// Calls that fail are part of the input.
fn any_calls(rows: &[Entry], dice: &mut Dice) -> Builder {
    let (mut builder, mut rows, mut handlers) = (Builder::new(), rows.to_vec(), Vec::new());
    rows.sort();
    for row in rows {
        handlers.push(match dice.below(3) {
            1 => builder.declare(row.depth, row.lasti),
            _ => builder.declare_inferred(row.lasti),
        });
        let handler = handlers[if dice.below(4) == 1 {
            dice.below(handlers.len()) as usize
        } else {
            handlers.len() - 1
        }];
        _ = builder.enter(handler, row.start);
        if dice.below(20) == 1 {
            builder.truncate(dice.below(20));
        }
        _ = builder.leave(handler, dice.slip(row.end.min(u32::MAX - 1)));
        if dice.below(30) != 1 {
            _ = builder.bind(handler, row.target);
        }
    }
    builder
}
