//! Programs made from any bytes, a naive verifier, and a VM to run them. A fuzz target and
//! the tests on CPython share this.

use std::collections::{BTreeMap, BTreeSet};

use extab_runtime::{CatchTableBuf, Clause, Entry, Error, Step, TableBuf, Unwind, UnwindError};

#[derive(Clone, Debug)]
pub struct Op {
    pub len: u32,
    pub pops: u32,
    pub pushes: u32,
    pub stops: bool,
    pub raises: bool,
    pub always_raises: bool,
    pub receives: u32,
    pub entry_point: Option<u32>,
    /// Each target, with what is popped and pushed on the way there.
    pub targets: Vec<[u32; 3]>,
    pub has_branch: bool,
}

impl Op {
    pub fn most_pops(&self) -> u32 {
        self.targets.iter().fold(self.pops, |most, target| most.max(target[1]))
    }

    /// Each successor's offset, with what is popped and pushed on that edge.
    pub fn successors(&self, at: u32) -> Vec<[u32; 3]> {
        let next = (!self.stops).then_some([at + self.len, self.pops, self.pushes]);
        self.targets.iter().copied().chain(next).collect()
    }

    pub fn steps(&self) -> Vec<Step> {
        let mut step = Step::new(self.len, self.pops, self.pushes);
        let mut cases = &self.targets[..];
        if let (true, [[target, pops, pushes], rest @ ..]) = (self.has_branch, cases) {
            (step, cases) = (step.branch(*target, *pops, *pushes), rest);
        }
        step = step.switch(cases.len() as u32);
        step = if self.stops { step.stop() } else { step };
        step = if self.raises { step } else { step.never_raises() };
        step = if self.always_raises { step.always_raises() } else { step };
        step = step.receives(self.receives);
        step = self.entry_point.map_or(step, |depth| step.entry_point(depth));
        [step]
            .into_iter()
            .chain(cases.iter().map(|case| Step::case(case[0], case[1], case[2])))
            .collect()
    }
}

pub struct Dice<'a>(pub std::slice::Iter<'a, u8>);

impl Dice<'_> {
    pub fn below(&mut self, sides: usize) -> u32 {
        self.0.next().map_or(0, |&byte| u32::from(byte) % sides as u32)
    }

    /// Nearly always `right`.
    pub fn slip(&mut self, right: u32) -> u32 {
        match self.below(256) {
            255 => right + 1,
            254 => right.saturating_sub(1),
            253 => u32::MAX - self.below(3),
            _ => right,
        }
    }

    fn effect(&mut self, from: u32, to: u32) -> [u32; 2] {
        let pops = (from.saturating_sub(to) + self.below(4) / 3).min(from);
        [self.slip(pops), self.slip(to + pops - from)]
    }
}

/// Depths are chosen first, so that most programs are right or wrong by one slip.
pub fn generate(dice: &mut Dice) -> (Vec<Op>, Vec<Entry>) {
    let count = 1 + dice.below(14) as usize;
    let mut depths: Vec<u32> = (0..=count).map(|_| dice.below(4)).collect();
    depths[0] *= dice.below(4) / 3;
    let mut offsets = vec![0];
    (0..count).for_each(|i| offsets.push(offsets[i] + 1 + dice.below(3)));
    let op = |i: usize| {
        let [pops, pushes] = dice.effect(depths[i], depths[i + 1]);
        let target = |_| {
            let to = dice.below(count) as usize;
            let [pops, pushes] = dice.effect(depths[i], depths[to]);
            [dice.slip(offsets[to]), pops, pushes]
        };
        let count_of_targets = [0, 0, 1, 0, 3, 1, 0][(i + pops as usize % 7) % 7];
        let targets: Vec<_> = (0..count_of_targets).map(target).collect();
        let raises = dice.below(3) != 1;
        let can_throw = raises && targets.is_empty();
        let always_raises = dice.below(if can_throw { 5 } else { 200 }) == 1;
        let is_entry_point = dice.below(12) == 1 || i == 0 && depths[0] > 0;
        Op {
            len: dice.slip(offsets[i + 1] - offsets[i]),
            pops,
            pushes,
            stops: dice.below(if i + 1 == count { 30 } else { 6 }) != 1 && i + 1 == count
                || dice.below(6) == 1
                || always_raises,
            raises,
            always_raises,
            receives: if dice.below(4) == 1 { dice.slip(depths[i] % 3) } else { 1 },
            entry_point: is_entry_point.then(|| dice.slip(depths[i])),
            targets,
            has_branch: dice.below(4) != 1,
        }
    };
    let ops: Vec<Op> = (0..count).map(op).collect();
    let rows = dice.below(6);
    let row = |_| {
        let (start, target) = (dice.below(count) as usize, dice.below(count) as usize);
        let end = count.min(start + dice.below(5) as usize);
        let kept = depths[target].checked_sub(ops[target].receives.min(depths[target].max(1)))?;
        let lasti = kept > 0 && dice.below(2) == 1;
        let depth = kept - u32::from(lasti);
        let [start, end, target, depth] =
            [offsets[start], offsets[end], offsets[target], depth].map(|right| dice.slip(right));
        (start <= end).then_some(Entry { start, end, target, depth, lasti })
    };
    let rows = (0..rows).filter_map(row).collect();
    (ops, rows)
}

fn covering(rows: &[Entry], offset: u32) -> impl Iterator<Item = &Entry> {
    rows.iter().filter(move |row| (row.start..row.end).contains(&offset))
}

pub fn lay_out(ops: &[Op]) -> Option<(BTreeMap<u32, &Op>, u32)> {
    let (mut code, mut end) = (BTreeMap::new(), 0_u32);
    for op in ops {
        code.insert(end, op);
        end = end.checked_add(op.len).filter(|_| op.len > 0)?;
    }
    Some((code, end))
}

/// The stack size, or the number of a rule that is broken. The second walk of rule 5 counts as 6.
pub fn verify(ops: &[Op], rows: &[Entry]) -> Result<usize, usize> {
    let rule = |number: usize, holds: bool| if holds { Ok(()) } else { Err(number) };
    let (code, end) = lay_out(ops).ok_or(1_usize)?;
    rule(1, ops.iter().all(|op| !op.always_raises || op.raises && op.targets.is_empty()))?;
    let rows: Vec<Entry> = rows.iter().copied().filter(|row| row.start != row.end).collect();
    let begins = |offset| code.contains_key(&offset);
    rule(
        1,
        rows.iter().all(|r| begins(r.start) && begins(r.target) && (begins(r.end) || r.end == end)),
    )?;
    rule(1, ops.iter().flat_map(|op| &op.targets).all(|target| begins(target[0])))?;

    let mut paths: Vec<(u32, u64)> = vec![(0, ops[0].entry_point.unwrap_or(0).into())];
    paths.extend(code.iter().filter_map(|(&at, op)| Some((at, u64::from(op.entry_point?)))));
    paths.extend(rows.iter().map(|row| {
        let numbers = [row.depth, row.lasti.into(), code[&row.target].receives];
        (row.target, numbers.map(u64::from).iter().sum())
    }));
    let mut depths = BTreeMap::new();
    while let Some((at, depth)) = paths.pop() {
        rule(3, at < end && depth <= u32::MAX.into())?;
        if let Some(before) = depths.insert(at, depth) {
            rule(2, before == depth)?;
            continue;
        }
        let op = code[&at];
        rule(3, u64::from(op.most_pops()) <= depth)?;
        for [to, pops, pushes] in op.successors(at) {
            paths.push((to, depth - u64::from(pops) + u64::from(pushes)));
        }
    }
    let handlers = |at: u32| covering(&rows, at).filter(|_| code[&at].raises).collect::<Vec<_>>();
    for (&at, &depth) in &depths {
        let leaves = depth - u64::from(code[&at].most_pops());
        rule(4, handlers(at).iter().all(|row| leaves >= row.depth.into()))?;
    }
    let throw_after = |mut at: u32| {
        for _ in ops {
            if let [[to, ..]] = code[&at].successors(at)[..] {
                at = to;
            }
        }
        Some(at).filter(|at| code[at].always_raises)
    };
    for number in [5, 6] {
        let raise_after = |at| if number == 5 { Some(at) } else { throw_after(at) };
        let mut front: BTreeSet<u32> = rows.iter().map(|row| row.target).collect();
        for _ in 0..=rows.len() {
            let raises = front.into_iter().filter_map(raise_after);
            front = raises.flat_map(handlers).map(|row| row.target).collect();
        }
        rule(number, front.is_empty())?;
    }
    Ok(*depths.values().max().unwrap() as usize)
}

/// A frame that only counts its values.
struct Frame {
    pc: u32,
    depth: usize,
    handler: Option<Entry>,
    receives: usize,
}

impl Unwind for Frame {
    type Exception = ();

    fn lookup(&self, _: u32) -> Option<Entry> {
        self.handler
    }
    fn stack_depth(&self) -> usize {
        self.depth
    }
    fn truncate_stack(&mut self, depth: usize) {
        self.depth = depth;
    }
    fn push_offset(&mut self, _: u32) {
        self.depth += 1;
    }
    fn push_exception(&mut self, (): ()) {
        self.depth += self.receives;
    }
    fn jump(&mut self, target: u32) {
        self.pc = target;
    }
}

/// Runs a verified program from each entry point, taking any path and raising wherever it may.
/// Returns how many exceptions were caught.
fn run(ops: &[Op], rows: &[Entry], stack_size: usize, bytes: &[u8]) -> usize {
    let (code, _) = lay_out(ops).unwrap();
    let mut choices = bytes.iter().chain(&[0]).rev().cycle().map(|&byte| usize::from(byte));
    let mut choose = |count: usize| choices.next().unwrap() % count;
    let mut caught = 0;
    for (&pc, op) in code.iter().filter(|(at, op)| **at == 0 || op.entry_point.is_some()) {
        let depth = op.entry_point.unwrap_or(0) as usize;
        let mut frame = Frame { pc, depth, handler: None, receives: 0 };
        // The throws that control has come to since the code last had a choice to make.
        let mut throws = BTreeSet::new();
        for _ in 0..100 {
            let (at, op) = (frame.pc, code[&frame.pc]);
            assert!(frame.depth <= stack_size && op.most_pops() as usize <= frame.depth);
            assert!(!op.always_raises || throws.insert(at), "{at} raises for ever");
            let handlers: Vec<&Entry> = covering(rows, at).collect();
            if op.raises && !handlers.is_empty() && (op.always_raises || choose(2) == 0) {
                let handler = *handlers[choose(handlers.len())];
                frame.depth -= op.most_pops() as usize;
                (frame.handler, frame.receives) =
                    (Some(handler), code[&handler.target].receives as usize);
                let outcome: Result<_, UnwindError<()>> = extab_runtime::unwind(&mut frame, at, ());
                assert_eq!(outcome.ok(), frame.handler);
                caught += 1;
                throws.retain(|_| op.always_raises);
                continue;
            }
            let paths = op.successors(at);
            throws.retain(|_| paths.len() == 1);
            let Some([to, pops, pushes]) = paths.get(choose(paths.len().max(1))) else { break };
            (frame.pc, frame.depth) = (*to, frame.depth - *pops as usize + *pushes as usize);
        }
    }
    caught
}

/// What became of a program: the rule that it breaks, or how many exceptions its run caught.
pub type Outcome = Result<usize, usize>;

/// Checks one program with all its rows as a catch table, and with some as a flat table.
pub fn compare(bytes: &[u8]) -> [Outcome; 2] {
    let (ops, rows) = generate(&mut Dice(bytes.iter()));
    let steps: Vec<Step> = ops.iter().flat_map(Op::steps).collect();
    let judge = |rows: &[Entry], answer: Result<usize, Error>| {
        let expected = verify(&ops, rows);
        assert_eq!(answer.ok(), expected.ok(), "{answer:?}, not {expected:?}: {steps:?} {rows:?}");
        if let Err(error) = answer {
            let message = format!("{error:#}");
            let names = |row: usize| {
                message.contains(&rows[row].to_string())
                    || message.contains(&format!("the handler at {}", rows[row].target))
            };
            assert!(error.offset().is_some() && error.entry().is_none_or(names), "{message}");
            if let Some(other) = error.other_entry() {
                let Entry { start, end, target, .. } = rows[other];
                assert!(
                    Some(other) < error.entry() && Some(target) == error.offset() && start < end
                );
            }
            assert!(message.lines().last().unwrap().starts_with("  help: "), "{message}");
        }
        expected.map(|stack_size| run(&ops, rows, stack_size, bytes))
    };

    let mut flat: Vec<Entry> = Vec::new();
    let mut sorted = rows.clone();
    sorted.sort_by_key(|row| row.start);
    for row in sorted {
        if TableBuf::from_entries(flat.iter().copied().chain([row])).is_ok() {
            flat.push(row);
        }
    }
    let table = TableBuf::from_entries(flat.clone()).unwrap();
    let (answer, mut in_place) = (table.as_table().verify(steps.clone()), steps.clone());
    assert_eq!(table.as_table().verify_in(&mut in_place), answer);
    assert_eq!(in_place, steps);

    let clauses =
        CatchTableBuf::new(rows.iter().map(|&entry| Clause { entry, catches: () })).unwrap();
    [judge(&flat, answer), judge(&rows, clauses.as_table().verify(steps.clone()))]
}
