//! Following control, and rules 2 and 3: depths agree, and nothing pops too much or runs off.
//!
//! The work list runs through the steps' links, from step 0 round to step 0. It holds each
//! instruction that control first came to other than from the one before. Nothing leaves it, so
//! afterwards it tells in what order the code was reached, and from which handler.

use super::code::Code;
use super::rows::Rows;
use super::step::{AWAITED, BRANCHES, CASE, ENTRY_POINT, FROM_RAISE, HANDLER, MAX_DEPTH, REACHED};
use super::step::{STOPS, Step, U24};
use crate::entry::{Entry, handler_depth};
use crate::error::Error;
use crate::error::code::{Arrival, CodeCause, CodeError, Way};

/// How far a pass over the code has come, in the order in which control reached it.
pub(crate) struct Trail {
    listed: usize,
    next: usize,
}

impl Trail {
    pub const START: Self = Self { listed: 0, next: 0 };
}

impl Code<'_> {
    /// Follows control from the entry points, and then from each handler as its depth is known.
    pub const fn follow<const PACKED: bool>(
        &mut self,
        rows: &mut Rows<'_, PACKED>,
    ) -> Result<(), Error> {
        if let Err(error) = self.follow_entry_points() {
            return Err(Error::in_code(error));
        }
        let (mut cursor, mut near) = (rows.cursor(), 0);
        while let Some((id, row)) = rows.next_row(&mut cursor) {
            match if rows.is_waiting(id) { Some(self.find(row.start, near)) } else { None } {
                Some(Ok(start)) => {
                    self.steps[start].marks |= AWAITED;
                    rows.wait_for(id, start);
                    near = start;
                }
                // If its start is misplaced, this says so.
                _ => near = check!(self.follow_handler(rows, id, &row, near)),
            }
        }
        // The trail grows while it is walked, since a handler may hold the start of another row.
        let mut trail = Trail::START;
        while rows.any_waits() {
            let Some(start) = self.next_on_trail(&mut trail, AWAITED) else { break };
            while let Some((id, wait)) = rows.wake(start) {
                rows.list[id].depth = match self.leaves(start) {
                    Some(leaves) if wait.after_pops => leaves,
                    _ => self.steps[start].depth,
                };
                check!(self.follow_handler(rows, id, &rows.list[id], start));
            }
        }
        Ok(())
    }

    const fn follow_entry_points(&mut self) -> Result<(), CodeError> {
        let (count, mut index) = (self.steps.len(), 0);
        while index <= self.last_entry_point && index < count {
            if self.steps[index].flags & ENTRY_POINT != 0 {
                check!(self.follow_from(index, self.steps[index].depth as u64, Way::EntryPoint));
            } else if index == 0 {
                check!(self.follow_from(index, 0, Way::Start));
            }
            index += 1;
        }
        Ok(())
    }

    /// Returns where the row starts.
    #[inline]
    const fn follow_handler<const PACKED: bool>(
        &mut self,
        rows: &Rows<'_, PACKED>,
        id: usize,
        row: &Entry,
        near: usize,
    ) -> Result<usize, Error> {
        let at = match self.locate(row, near) {
            Ok(at) if at.target < self.steps.len() => at,
            Ok(at) => return Ok(at.start),
            Err(error) => return Err(rows.blame(id, error)),
        };
        let handler = &mut self.steps[at.target];
        handler.marks |= if handler.marks & REACHED == 0 { HANDLER | FROM_RAISE } else { HANDLER };
        match self.follow_from(at.target, handler_depth(row.depth, row.lasti, 1), Way::Handler) {
            Ok(()) => Ok(at.start),
            Err(error) => Err(self.blame_handler(rows, id, row, error)),
        }
    }

    /// Comes to an instruction from outside the code, and works until the list is used up.
    pub(super) const fn follow_from(
        &mut self,
        mut index: usize,
        depth: u64,
        way: Way,
    ) -> Result<(), CodeError> {
        if !check!(self.arrive(index, depth, way)) {
            return Ok(());
        }
        self.add_to_list(index);
        while index < self.steps.len() {
            self.current = index;
            check!(self.go_straight(index));
            index = self.steps[index].link.get() as usize;
            if index == 0 {
                break;
            }
        }
        Ok(())
    }

    /// Goes from each instruction to the next, until control stops or has been there before.
    #[inline]
    const fn go_straight(&mut self, mut index: usize) -> Result<(), CodeError> {
        let (count, mut offset) = (self.steps.len(), self.offset(index));
        while index < count {
            let Step { end, effect, depth, flags, .. } = self.steps[index];
            let after = check!(effect.on(depth, offset));
            if depth > self.stack_size {
                self.stack_size = depth;
            }
            // The instruction's own step, and then its cases.
            while index < count {
                if self.steps[index].flags & BRANCHES != 0 {
                    check!(self.take_branch(index, depth, offset));
                }
                self.unreached -= 1;
                index += 1;
                if index < count && self.steps[index].flags & CASE == 0 {
                    break;
                }
            }
            if flags & STOPS != 0 {
                break;
            } else if index >= count {
                return Err(CodeCause::RunsOff.at(offset));
            } else if !check!(self.arrive(index, after, Way::After(offset))) {
                break;
            }
            offset = end;
        }
        Ok(())
    }

    /// The step at `index` is, or is a case of, the instruction at `offset`.
    #[inline]
    const fn take_branch(
        &mut self,
        index: usize,
        depth: u32,
        offset: u32,
    ) -> Result<(), CodeError> {
        let step = self.step(index);
        let after = check!(step.branch_effect.on(depth, offset));
        let target = check!(self.find_target(index, step.target, offset));
        if check!(self.arrive(target, after, Way::Branch(offset))) {
            self.add_to_list(target);
        }
        Ok(())
    }

    /// Rule 1 for a branch.
    #[inline]
    pub(super) const fn find_target(
        &self,
        near: usize,
        target: u32,
        offset: u32,
    ) -> Result<usize, CodeError> {
        match self.find(target, near) {
            Ok(index) => Ok(index),
            Err(position) => Err(CodeCause::BadBranch { target, position }.at(offset)),
        }
    }

    /// Rule 2. Returns whether this is the first time that control comes to the instruction.
    #[inline(always)]
    const fn arrive(&mut self, index: usize, depth: u64, way: Way) -> Result<bool, CodeError> {
        if depth > MAX_DEPTH || index >= self.steps.len() {
            return Err(self.overflow(index, way));
        }
        let (step, depth) = (&mut self.steps[index], depth as u32);
        let is_first = step.marks & REACHED == 0;
        if (!is_first || step.flags & ENTRY_POINT != 0) && step.depth != depth {
            return Err(self.disagreement(index, Arrival { way, depth }));
        }
        step.marks |= REACHED;
        step.depth = depth;
        Ok(is_first)
    }

    /// It is the next to be followed.
    #[inline]
    const fn add_to_list(&mut self, index: usize) {
        let count = self.steps.len();
        if index < count && self.current < count {
            self.steps[index].link = self.steps[self.current].link;
            self.steps[self.current].link = U24::new(index as u32);
        }
    }

    /// The next instruction that has `mark`, of those that have been reached.
    pub const fn next_on_trail(&self, trail: &mut Trail, mark: u8) -> Option<usize> {
        let count = self.steps.len();
        while trail.listed < count {
            let index = trail.next;
            trail.next += 1;
            // Control came to these by going straight on from the listed one.
            let is_straight_on = index < count
                && matches!(self.steps[index].link, U24::NONE)
                && (self.steps[index].marks & REACHED != 0 || self.steps[index].flags & CASE != 0);
            if index != trail.listed && !is_straight_on {
                let listed = self.steps[trail.listed].link.get() as usize;
                *trail = Trail { listed: if listed == 0 { count } else { listed }, next: listed };
            } else if self.steps[index].marks & mark != 0 {
                return Some(index);
            }
        }
        None
    }

    /// Makes the instruction at `index` an entry point, unless it is one with another depth.
    pub const fn add_entry_point(&mut self, index: usize, depth: u32) -> Result<(), CodeError> {
        let step = &mut self.steps[index];
        if step.flags & ENTRY_POINT != 0 && step.depth != depth {
            return Err(self.disagreement(index, Arrival { way: Way::EntryPoint, depth }));
        }
        *step = step.entry_point(depth);
        if index > self.last_entry_point {
            self.last_entry_point = index;
        }
        Ok(())
    }
}
