//! Rules 4 and 5, and the order of the work, for the rows of a catch table.
//!
//! Any number of rows may cover an instruction. To stay within O(n log n), a step that has been
//! dealt with is marked `DONE`, and its link then leads past it.

use super::code::{Code, Located};
use super::flat::{check_code, check_row, exposed, leaves, may_raise, rival_target};
use super::step::{CASE, DONE, FLAGS, LINK_SHIFT, MAX_STEPS, NEVER_RAISES, ON_PATH, REACHED, Step};
use crate::build::flatten::Scratch;
use crate::build::flatten::heap::{Heap, Key};
use crate::entry::Entry;
use crate::error::Error;
use crate::error::cause::Item;
use crate::error::code::{CodeCause, CodeError};

/// Working space for one row.
#[derive(Clone, Copy)]
pub struct Node {
    at: Located,
    /// Another row with the same target.
    sibling: Option<usize>,
    /// The row in whose range the search for cycles met this one's target.
    parent: Option<usize>,
}

impl Node {
    pub const BLANK: Self =
        Self { at: Located { start: 0, end: 0, target: 0 }, sibling: None, parent: None };
}

impl Code<'_> {
    /// All five rules. There is one `Node` and one `Scratch` for each row.
    pub const fn verify_clauses(
        &mut self,
        rows: &[Entry],
        nodes: &mut [Node],
        scratch: &mut [Scratch],
    ) -> Result<(), Error> {
        if rows.len() as u64 > MAX_STEPS as u64 {
            return Err(Error::in_code(CodeCause::TooLong.at(self.len)));
        }
        check_code!(self.flow_from_entry_points());
        let mut deepest_first = Heap::<0>::new();
        let (mut index, mut near) = (0, 0);
        while index < rows.len() {
            let row = &rows[index];
            if !row.is_empty() {
                let at = check_row!(Clause, index, self.locate(row, near));
                if let Err(flaw) = self.flow_from_handler(row, at.target) {
                    return Err(self.blame(flaw, rows, index, at));
                }
                (nodes[index].at, near) = (at, at.start);
                if row.depth > 0 {
                    deepest_first.push(scratch, Key { rank: !row.depth as u64, region: index });
                }
            }
            index += 1;
        }
        check_code!(self.check_dead_branches());

        // What leaves the deepest row's values alone does so for every other row.
        while let Some(index) = deepest_first.top(scratch) {
            deepest_first.pop(scratch);
            check_row!(Clause, index, guard(self.steps, &rows[index], nodes[index].at));
        }
        match find_cycle(self.steps, rows, nodes) {
            Some((index, offset)) => Err(Error::in_row(
                Item::Clause,
                index,
                CodeCause::CatchesItself(rows[index]).at(offset),
            )),
            None => Ok(()),
        }
    }

    /// A depth that is too great is told as that, and not by what it leads to.
    const fn blame(&mut self, flaw: CodeError, rows: &[Entry], index: usize, at: Located) -> Error {
        if let Err(cause) = guard(self.steps, &rows[index], at) {
            return Error::in_row(Item::Clause, index, cause);
        }
        let error = Error::in_row(Item::Clause, index, flaw);
        let mut other = 0;
        while let (Some(target), true) = (rival_target(flaw), other < index) {
            if rows[other].target == target && !rows[other].is_empty() {
                return error.against(other);
            }
            other += 1;
        }
        error
    }
}

/// Rule 4, for the steps of `row` that no other row has dealt with.
const fn guard(steps: &mut [Step], row: &Entry, at: Located) -> Result<(), CodeError> {
    let (mut index, mut raises) = (at.start, false);
    loop {
        index = next_open(steps, index);
        if index >= at.end {
            return Ok(());
        }
        raises = may_raise!(steps[index]) && (raises || steps[index].state & CASE == 0);
        if raises && leaves!(steps[index]) < row.depth {
            return Err(exposed(steps, index, row));
        }
        close(steps, index);
    }
}

/// Rule 5: a row that covers a handler and leads back to it, and that handler's offset.
///
/// The search runs against the flow of exceptions: from a row to the instructions that it covers,
/// and from each to the rows whose handler begins there.
const fn find_cycle(
    steps: &mut [Step],
    rows: &[Entry],
    nodes: &mut [Node],
) -> Option<(usize, u32)> {
    let mut index = 0;
    while index < steps.len() {
        steps[index].state &= FLAGS & !DONE;
        index += 1;
    }
    let mut root = 0;
    while root < rows.len() {
        if !rows[root].is_empty() {
            let handler = &mut steps[nodes[root].at.target];
            nodes[root].sibling = link(handler);
            set_link(handler, root);
        }
        root += 1;
    }
    root = 0;
    while root < rows.len() {
        let mut row = root;
        nodes[root].parent = None;
        while !rows[root].is_empty() {
            let Node { at, sibling, parent } = nodes[row];
            let index = next_open(steps, at.start);
            if index < at.end {
                let step = &mut steps[index];
                match link(step) {
                    _ if step.state & ON_PATH != 0 => return Some((row, step.place)),
                    Some(first) if may_raise!(step) => {
                        step.state |= ON_PATH;
                        (nodes[first].parent, row) = (Some(row), first);
                    }
                    _ => close(steps, index),
                }
            } else if let (Some(_), Some(sibling)) = (parent, sibling) {
                (nodes[sibling].parent, row) = (parent, sibling);
            } else if let Some(parent) = parent {
                close(steps, at.target);
                row = parent;
            } else {
                break;
            }
        }
        root += 1;
    }
    None
}

const fn link(step: &Step) -> Option<usize> {
    ((step.state >> LINK_SHIFT) as usize).checked_sub(1)
}

const fn set_link(step: &mut Step, to: usize) {
    step.state = step.state & FLAGS | (to as u32 + 1) << LINK_SHIFT;
}

/// The link of a closed step is the last of a run of closed ones.
const fn close(steps: &mut [Step], index: usize) {
    steps[index].state |= DONE;
    set_link(&mut steps[index], index);
}

/// The first step from `from` on that is not closed. The way there is shortened for next time.
const fn next_open(steps: &mut [Step], mut from: usize) -> usize {
    let mut open = from;
    while open < steps.len() && steps[open].state & DONE != 0 {
        open = (steps[open].state >> LINK_SHIFT) as usize;
    }
    while from < open {
        let next = (steps[from].state >> LINK_SHIFT) as usize;
        set_link(&mut steps[from], open - 1);
        from = next;
    }
    open
}
