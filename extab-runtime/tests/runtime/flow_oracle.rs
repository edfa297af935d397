//! A naive way from blocks to a table, and any input at all for `Flow`. A fuzz target and the tests
//! of the `blocks` example share this.

#[path = "message_oracle.rs"]
mod message_oracle;
#[path = "warning_oracle.rs"]
pub mod warning_oracle;

use std::collections::BTreeMap;

use extab_runtime::{
    Block, Builder, CatchTableBuf, Clause, Entry, Flow, FlowWarningKind, Handler, Overlap, Step,
    TableBuf,
};

use message_oracle::Program;

use crate::code_oracle::{Dice, Op, generate, lay_out, verify};

/// Carries a whole stack of blocks along every path. `None` if the code is to be refused.
pub fn from_blocks(ops: &[Op], blocks: &[Option<Block>]) -> Option<(TableBuf, usize)> {
    let (code, _) = lay_out(ops)?;
    let blocks: BTreeMap<u32, Option<Block>> = code.keys().copied().zip(blocks.to_vec()).collect();
    let starts = code.iter().filter(|(at, op)| **at == 0 || op.entry_point.is_some());
    let mut paths: Vec<(u32, u32, Vec<Entry>)> =
        starts.map(|(&at, op)| (at, op.entry_point.unwrap_or(0), vec![])).collect();
    let mut reached = BTreeMap::new();
    while let Some((at, depth, mut open)) = paths.pop() {
        let op = code.get(&at)?;
        if let Some(before) = reached.insert(at, (depth, open.clone())) {
            (before == (depth, open)).then_some(())?;
            continue;
        }
        let kept = depth.checked_sub(op.most_pops())?;
        match blocks[&at] {
            Some(Block::Enter { target, lasti }) if !op.successors(at).is_empty() => {
                let given = code.get(&target)?.receives.checked_add(lasti.into())?;
                paths.push((target, kept.checked_add(given)?, open.clone()));
                open.push(Entry { start: 0, end: 0, target, depth: kept, lasti });
            }
            Some(Block::Leave(count)) => open.truncate(open.len().checked_sub(count as usize)?),
            _ => {}
        }
        for [to, pops, pushes] in op.successors(at) {
            paths.push((to, (depth - pops).checked_add(pushes)?, open.clone()));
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
    let warnings = flow.warnings().unwrap_or_default();
    assert!(listing.len() < 1000 + 100 * steps.len() + 250 * warnings.len(), "{listing}");
    assert_eq!(flow.warnings().err(), flow.stack_size().err());
    for warning in warnings {
        let (before, _) = listing.split_once(&format!(" warning: {warning}\n")).expect(&listing);
        let instruction = before.lines().rfind(|line| line.contains('<') && line.contains('>'));
        assert!(instruction.unwrap().contains(&format!("<{}>", warning.offset())), "{listing}");
    }
    let Err(error) = flow.table() else {
        assert!(!listing.contains("error"), "{listing}");
        let (table, stack_size) = (flow.table().unwrap(), flow.stack_size().unwrap());
        assert_eq!(table.as_table().verify(steps.to_vec()), Ok(stack_size));
        return Some((table, stack_size));
    };
    assert!(flow.stack_size().err().is_none_or(|it| it == error));
    let message = format!("   error: {error:#}").replace('\n', "\n  ");
    let (before, _) = listing.split_once(&message).expect(&listing);
    let is_about_a_row = ["the start of", "the end of", "target of", "its target"]
        .iter()
        .any(|it| error.to_string().contains(it));
    if let (Some(offset), false) = (error.offset(), is_about_a_row) {
        let line = format!("<{offset}>");
        assert_eq!(
            before.lines().last().unwrap().contains(&line),
            listing.contains(&line),
            "{listing}"
        );
    }
    None
}

/// Gives one program to each constructor. Returns which accepted it with some handler, and
/// the kinds of their warnings.
pub fn compare(bytes: &[u8]) -> ([bool; 3], Vec<FlowWarningKind>) {
    let mut dice = Dice(bytes.iter());
    let (ops, rows) = generate(&mut dice);
    let steps: Vec<Step> = ops.iter().flat_map(Op::steps).collect();

    let flow = Flow::from_entries(rows.clone(), steps.clone());
    let clauses = CatchTableBuf::new(rows.iter().map(|&entry| Clause { entry, catches: () }));
    let of_clauses = clauses.unwrap().as_table().verify(steps.clone());
    assert_eq!(flow.stack_size().ok(), of_clauses.ok());
    for error in [flow.stack_size(), of_clauses].into_iter().filter_map(Result::err) {
        Program { ops: &ops, rows: &rows, ..Program::default() }.check(error);
    }
    if let Ok(table) = TableBuf::from_entries(rows.clone()) {
        assert_eq!(flow.stack_size(), table.as_table().verify(steps.clone()));
        assert_eq!(flow.table(), flow.stack_size().map(|_| table));
    }
    let of_entries = check(&flow, &steps);
    let handlers: Vec<u32> =
        rows.iter().filter(|it| it.start != it.end).map(|it| it.target).collect();
    let mut warned = warning_oracle::check(&flow, &ops, &handlers, &[]);

    let mut offset = 0_u32;
    let block = |op: &Op| {
        offset = offset.wrapping_add(op.len);
        match rows.iter().find(|row| row.start == offset) {
            Some(&Entry { target, lasti, .. }) => Some(Block::Enter { target, lasti }),
            None => rows.iter().any(|row| row.end == offset).then(|| Block::Leave(dice.slip(1))),
        }
    };
    let blocks: Vec<Option<Block>> = ops.iter().map(block).collect();
    let of_blocks = compare_blocks(&ops, &blocks, &mut warned);
    let (in_registers, their_blocks) = likely_to_verify(&mut Dice(bytes.iter()));
    compare_blocks(&in_registers, &their_blocks, &mut warned);

    let (builder, handlers) = any_calls(&rows, &mut dice);
    let flow = Flow::from_builder(builder, steps.clone());
    let of_builder = check(&flow, &steps);
    let [given, inferred] = [false, true].map(|is_inferred| -> Vec<Entry> {
        handlers.iter().filter(|it| it.is_inferred == is_inferred).filter_map(Told::row).collect()
    });
    if let Err(error) = flow.stack_size() {
        Program { ops: &ops, rows: &given, inferred: &inferred, blocks: &[] }.check(error);
    }
    if let Some((table, _)) = &of_builder {
        let handlers: Vec<u32> = table.as_table().entries().map(|entry| entry.target).collect();
        let inferred_at: Vec<u32> = inferred.iter().map(|row| row.start).collect();
        warned.extend(warning_oracle::check(&flow, &ops, &handlers, &inferred_at));
    }
    let accepted = [of_entries, of_blocks, of_builder];
    (accepted.map(|answer| answer.is_some_and(|(table, _)| !table.is_empty())), warned)
}

/// Only code that verifies has warnings, so this code has no stack, and no wrong offset.
fn likely_to_verify(dice: &mut Dice) -> (Vec<Op>, Vec<Option<Block>>) {
    let count = 2 + dice.below(9);
    let instruction = |at| {
        let targets = (0..dice.below(7) / 3).map(|_| [dice.below(count as usize), 0, 0]).collect();
        let op = Op {
            len: 1,
            pops: 0,
            pushes: 0,
            stops: at + 1 == count || at > 0 && dice.below(2) == 1,
            raises: dice.below(3) == 1,
            always_raises: false,
            receives: 0,
            entry_point: None,
            targets,
            has_branch: dice.below(2) == 1,
        };
        let enter = Block::Enter { target: dice.below(count as usize), lasti: false };
        let choice = if at == 0 { 1 } else { dice.below(8) as usize };
        (op, [None, Some(enter), Some(Block::Leave(1))].get(choice).copied().flatten())
    };
    (0..count).map(instruction).unzip()
}

fn compare_blocks(
    ops: &[Op],
    blocks: &[Option<Block>],
    warned: &mut Vec<FlowWarningKind>,
) -> Option<(TableBuf, usize)> {
    let with_block = |(op, &block): (&Op, &Option<Block>)| {
        op.steps().into_iter().zip([block].into_iter().chain(std::iter::repeat(None)))
    };
    let flow = Flow::from_blocks(ops.iter().zip(blocks).flat_map(with_block));
    let steps: Vec<Step> = ops.iter().flat_map(Op::steps).collect();
    let answer = check(&flow, &steps);
    assert_eq!(answer, from_blocks(ops, blocks), "{steps:?} {blocks:?}");
    if let Err(error) = flow.stack_size() {
        Program { ops, blocks, ..Program::default() }.check(error);
    }
    warned.extend(warning_oracle::check_blocks(&flow, ops, blocks));
    answer
}

/// What a builder has been told of one handler.
struct Told {
    handler: Handler,
    is_inferred: bool,
    depth: u32,
    lasti: bool,
    target: Option<u32>,
    first_entered: Option<u32>,
    open: u32,
}

impl Told {
    /// The row is taken to cover all the code from where the handler is first entered.
    fn row(&self) -> Option<Entry> {
        let Self { depth, lasti, .. } = *self;
        let target = self.target.unwrap_or(u32::MAX);
        Some(Entry { start: self.first_entered?, end: u32::MAX, target, depth, lasti })
    }

    fn truncate(&mut self, offset: u32) {
        self.target = self.target.filter(|&target| target < offset);
        let kept = self.first_entered.filter(|&entered| entered < offset);
        self.first_entered = kept.or((self.open > 0).then_some(offset));
    }
}

/// Calls that fail are part of the input.
fn any_calls(rows: &[Entry], dice: &mut Dice) -> (Builder, Vec<Told>) {
    let (mut builder, mut rows, mut handlers) = (Builder::new(), rows.to_vec(), Vec::new());
    rows.sort();
    for Entry { start, end, target, depth, lasti } in rows {
        let is_inferred = dice.below(3) != 1;
        let handler = if is_inferred {
            builder.declare_inferred(lasti)
        } else {
            builder.declare(depth, lasti)
        };
        let (first_entered, open) = (None, 0);
        handlers.push(Told {
            handler,
            is_inferred,
            depth,
            lasti,
            target: None,
            first_entered,
            open,
        });
        let chosen = if dice.below(4) == 1 {
            dice.below(handlers.len()) as usize
        } else {
            handlers.len() - 1
        };
        let handler = handlers[chosen].handler;
        if builder.enter(handler, start).is_ok() {
            handlers[chosen].first_entered.get_or_insert(start);
            handlers[chosen].open += 1;
        }
        if dice.below(20) == 1 {
            let offset = dice.below(20);
            builder.truncate(offset);
            handlers.iter_mut().for_each(|told| told.truncate(offset));
        }
        if builder.leave(handler, dice.slip(end.min(u32::MAX - 1))).is_ok() {
            handlers[chosen].open -= 1;
        }
        if dice.below(30) != 1 && builder.bind(handler, target).is_ok() {
            handlers[chosen].target = Some(target);
        }
    }
    (builder, handlers)
}
