//! Rule 5: no handler leads back to itself.
//!
//! A *walk* is a depth-first search that needs no stack for its path. The steps on the path are those
//! that are `WALKED` but not yet `CLEARED`, and each one's link leads to the next. So a walk that
//! reaches such a step has found a cycle.
//!
//! Only where rows overlap can a step have several successors, one for each row that covers it. Such a
//! step is a *fork*. When a path ends, the walk clears it back to the latest fork, and tries that fork's
//! next row. No walk enters a cleared step, so only a fork is visited twice.

use super::overlaps::Rank;
use super::rows::Rows;
use super::state::Code;
use super::step::{ALWAYS_RAISES, BRANCHES, CLEARED, COVERED, HANDLER, NEVER_RAISES, STOPS};
use super::step::{REACHED, Step, U24, WALKED};
use crate::entry::Entry;
use crate::error::Error;
use crate::error::code::CodeCause;

#[derive(Clone, Copy)]
enum Walk {
    /// From a handler's first instruction, if that may raise, to the handler that covers it.
    FirstInstructions,
    /// Through instructions with one successor, and from one that always raises to its handler.
    SoleSuccessors,
}

impl Walk {
    /// The flag that tells whether an instruction raises on this walk, and its value if it does.
    const fn raising(self) -> (u8, u8) {
        match self {
            Self::FirstInstructions => (NEVER_RAISES, 0),
            Self::SoleSuccessors => (ALWAYS_RAISES, ALWAYS_RAISES),
        }
    }
}

impl Code<'_> {
    pub(super) const fn check_cycles<const PACKED: bool>(
        &mut self,
        rows: &mut Rows<'_, PACKED>,
    ) -> Result<(), Error> {
        let walks_first_instructions = self.raises_back && self.raises_forward;
        let walks_sole_successors = self.flags & ALWAYS_RAISES != 0;
        if walks_first_instructions || walks_sole_successors {
            self.link_to_handlers(rows);
        }
        // The second walk overwrites links that the first one needs.
        if walks_first_instructions {
            check!(self.walk_all(rows, Walk::FirstInstructions));
        }
        if walks_first_instructions && walks_sole_successors {
            self.forget_walks();
        }
        if walks_sole_successors {
            check!(self.walk_all(rows, Walk::SoleSuccessors));
        }
        Ok(())
    }

    const fn forget_walks(&mut self) {
        let (count, mut index) = (self.steps.len(), 0);
        while index < count {
            self.steps[index].marks &= !(WALKED | CLEARED);
            index += 1;
        }
    }

    const fn walk_all<const PACKED: bool>(
        &mut self,
        rows: &mut Rows<'_, PACKED>,
        walk: Walk,
    ) -> Result<(), Error> {
        rows.rank(Rank::Furthest);
        let (count, mut index) = (self.steps.len(), 0);
        while index < count {
            // Any cycle passes through one of these.
            let Step { flags, marks, .. } = self.steps[index];
            let is_root = match walk {
                Walk::FirstInstructions => marks & HANDLER != 0,
                Walk::SoleSuccessors => flags & ALWAYS_RAISES != 0 && marks & REACHED != 0,
            };
            if is_root && marks & WALKED == 0 {
                if let Some(raise) = self.walk(rows, walk, index) {
                    let offset = self.offset(raise);
                    let (id, row) = match rows.covering(offset) {
                        Some(found) => found,
                        None => {
                            // The cycle is an error all the same.
                            impossible!("no row covers the raise in a cycle");
                            (0, Entry::EMPTY)
                        }
                    };
                    let cause = match walk {
                        Walk::FirstInstructions => CodeCause::CatchesItself(row),
                        Walk::SoleSuccessors => CodeCause::RaisesForEver(row),
                    };
                    return Err(rows.blame(id, cause.at(offset)));
                }
            }
            index += 1;
        }
        Ok(())
    }

    /// Where an instruction has one handler, its link can lead there from the start.
    const fn link_to_handlers<const PACKED: bool>(&mut self, rows: &mut Rows<'_, PACKED>) {
        if rows.may_overlap() {
            return;
        }
        let (count, mut cursor, mut index) = (self.steps.len(), rows.cursor(), 0);
        while let Some((id, piece)) = rows.next_piece(&mut cursor) {
            if rows.is_pending(id) {
                continue;
            }
            let Ok(start) = self.find(piece.start, index) else {
                impossible!("rule 1 passed a misplaced start");
                continue;
            };
            let Ok(target) = self.find(piece.target, start) else {
                impossible!("rule 1 passed a misplaced target");
                continue;
            };
            let link = U24::new(target as u32);
            index = start;
            while index < count && self.steps[index].end <= piece.end {
                self.steps[index].link = link;
                self.steps[index].marks |= COVERED;
                index += 1;
            }
            index -= 1;
        }
    }

    /// Returns an instruction whose raise leads back to it.
    const fn walk<const PACKED: bool>(
        &mut self,
        rows: &mut Rows<'_, PACKED>,
        walk: Walk,
        root: usize,
    ) -> Option<usize> {
        let (flag, if_raising) = walk.raising();
        let (count, mut index) = (self.steps.len(), root);
        while index < count {
            self.steps[index].marks |= WALKED;
            let Step { flags, cases, .. } = self.steps[index];
            let raises = flags & flag == if_raising;
            let next = match (walk, flags & (STOPS | BRANCHES), cases) {
                _ if raises => self.next_handler(rows, index),
                (Walk::FirstInstructions, ..) => None,
                (Walk::SoleSuccessors, 0, U24::ZERO) => Some(index + 1),
                (Walk::SoleSuccessors, ..) => self.only_target(index),
            };
            if let Some(next) = next {
                self.steps[index].link = U24::new(next as u32);
                let marks = if next < count { self.steps[next].marks } else { break };
                let is_new = marks & WALKED == 0;
                if is_new {
                    match &mut rows.overlaps {
                        Some(overlaps) if !PACKED && raises => overlaps.push_fork(index),
                        _ => {}
                    }
                    index = next;
                    continue;
                }
                let is_on_the_path = marks & CLEARED == 0;
                if is_on_the_path {
                    if let Some(raise) = self.first_raise(walk, next, index) {
                        return Some(raise);
                    }
                }
            }
            index = some!(self.backtrack(rows, root, index));
        }
        impossible!("a walk ran past the steps");
        None
    }

    /// The path from `root` has ended at `last`. Clears what follows its latest fork, and returns
    /// that fork. With no fork left, it clears the whole path, and the walk is over.
    const fn backtrack<const PACKED: bool>(
        &mut self,
        rows: &mut Rows<'_, PACKED>,
        root: usize,
        last: usize,
    ) -> Option<usize> {
        let fork = match &mut rows.overlaps {
            Some(overlaps) if !PACKED => overlaps.pop_fork(),
            _ => None,
        };
        let mut index = match fork {
            Some(fork) => self.step(fork).link.get() as usize,
            None => root,
        };
        let count = self.steps.len();
        while index < count {
            self.steps[index].marks |= CLEARED;
            if index == last {
                return fork;
            }
            index = self.steps[index].link.get() as usize;
        }
        impossible!("the links of a walk do not lead to its end");
        fork
    }

    /// The first instruction that raises in a cycle. With none it is a plain loop, and no error.
    const fn first_raise(&self, walk: Walk, mut index: usize, last: usize) -> Option<usize> {
        let (flag, if_raising) = walk.raising();
        while self.step(index).flags & flag != if_raising {
            if index == last {
                return None;
            }
            index = self.step(index).link.get() as usize;
        }
        Some(index)
    }

    /// Where a plain jump goes, or a switch of one case.
    const fn only_target(&self, index: usize) -> Option<usize> {
        let step = self.step(index);
        let target = match (step.flags & (STOPS | BRANCHES), step.cases.get()) {
            (STOPS, 1) => self.step(index + 1).target,
            (flags, 0) if flags == STOPS | BRANCHES => step.target,
            _ => return None,
        };
        let Ok(target) = self.find(target, index) else {
            impossible!("rule 1 passed a misplaced branch");
            return None;
        };
        Some(target)
    }

    /// A handler of the instruction at `index` that has not been cleared.
    const fn next_handler<const PACKED: bool>(
        &self,
        rows: &mut Rows<'_, PACKED>,
        index: usize,
    ) -> Option<usize> {
        let (false, Some(overlaps)) = (PACKED, &mut rows.overlaps) else {
            let step = self.step(index);
            let handler = step.link.get() as usize;
            let is_open = step.marks & COVERED != 0 && self.step(handler).marks & CLEARED == 0;
            return if is_open { Some(handler) } else { None };
        };
        loop {
            let (place, row) = some!(overlaps.covering(rows.list, self.offset(index)));
            match self.find(rows.list[row].target, index) {
                Ok(handler) if self.steps[handler].marks & CLEARED == 0 => return Some(handler),
                Ok(_) => {}
                Err(_) => impossible!("rule 1 passed a misplaced target"),
            }
            overlaps.retire(place);
        }
    }
}
