//! Following control, and rules 2 and 3: depths agree, and nothing pops too much or runs off.
//!
//! The work list runs through the steps' links, from step 0 round to step 0. It holds each
//! instruction that control first came to other than from the one before. Nothing leaves it, so
//! afterwards it tells in what order the code was reached, and from which handler.

use super::layout::{Code, find};
use super::rows::{Pending, Rows};
use super::step::{
    BRANCHES, CASE, ENTRY_POINT, FROM_RAISE, GIVES_DEPTH, HANDLER, MAX_DEPTH, REACHED,
};
use super::step::{STOPS, Step, U24};
use crate::entry::{Entry, handler_depth};
use crate::error::Error;
use crate::error::code::{CodeCause, CodeError, Edge, Path};

/// How far a pass over the code has come, in the order in which control reached it.
pub(crate) struct Replay {
    listed: usize,
    next: usize,
}

impl Replay {
    /// `listed` is on the work list. From 0, the trail is whole.
    pub const fn from(listed: usize) -> Self {
        Self { listed, next: listed }
    }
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
            match if rows.is_pending(id) { Some(self.find(row.start, near)) } else { None } {
                Some(Ok(start)) => {
                    self.steps[start].marks |= GIVES_DEPTH;
                    rows.defer(id, start);
                    near = start;
                }
                // If its start is misplaced, this says so.
                _ => near = check!(self.follow_handler(rows, id, &row, near)),
            }
        }
        // The trail grows while it is walked, since a handler may hold the start of another row.
        let mut replay = Replay::from(0);
        while rows.infers_depths() {
            let Some(start) = self.next_reached(&mut replay, GIVES_DEPTH) else { break };
            while let Some((id, inferred)) = rows.resume(start) {
                rows.list[id].depth = self.kept_at(start, inferred);
                check!(self.follow_handler(rows, id, &rows.list[id], start));
            }
        }
        Ok(())
    }

    /// The depth of a row that waited for the instruction at `start`.
    pub(super) const fn kept_at(&self, start: usize, inferred: Pending) -> u32 {
        match if inferred.after_pops { self.depth_after_pops(start) } else { None } {
            Some(leaves) => leaves,
            None => self.step(start).depth,
        }
    }

    const fn follow_entry_points(&mut self) -> Result<(), CodeError> {
        let mut index = 0;
        while index <= self.last_entry_point {
            let steps = &*self.steps;
            let count = steps.len();
            while index > 0 && index < count && steps[index].flags & ENTRY_POINT == 0 {
                index += 1;
            }
            let Step { flags, depth, .. } = *self.step(index);
            let edge = if flags & ENTRY_POINT != 0 { Edge::EntryPoint } else { Edge::Start };
            check!(self.follow_from(index, depth as u64, edge));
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
        let depth = handler_depth(row.depth, row.lasti, handler.receives);
        match self.follow_from(at.target, depth, Edge::Handler) {
            Ok(()) => Ok(at.start),
            Err(error) => Err(self.blame_handler(rows, (id, row), at.target, error)),
        }
    }

    /// Comes to an instruction from outside the code, and works until the list is used up.
    pub(super) const fn follow_from(
        &mut self,
        index: usize,
        depth: u64,
        edge: Edge,
    ) -> Result<(), CodeError> {
        match self.work_from(index, depth, edge) {
            Ok(()) => Ok(()),
            Err(error) => Err(self.with_arrivals(error)),
        }
    }

    #[inline]
    const fn work_from(
        &mut self,
        mut index: usize,
        depth: u64,
        edge: Edge,
    ) -> Result<(), CodeError> {
        let (mut offset, steps) = (self.offset(index), &mut *self.steps);
        let count = steps.len();
        if index >= count || !check!(arrive(&mut steps[index], offset, depth, edge)) {
            return Ok(());
        }
        add_after(steps, self.current, index);
        self.current = index;
        // What the link of the current instruction holds, which is slow to read just after a write.
        let mut next = 0;
        while index < count {
            let Step { end, effect, depth, flags, .. } = steps[index];
            if effect.pops as u32 > depth {
                return Err(CodeCause::Underflow(effect, Path::UNKNOWN).at(offset));
            } else if depth > self.stack_size {
                self.stack_size = depth;
            }
            // The instruction's own step, and then its cases.
            while index < count {
                if steps[index].flags & BRANCHES != 0 {
                    if let Some(target) = check!(branch(steps, self.len, index, offset, depth)) {
                        add_after(steps, self.current, target);
                        next = target;
                    }
                }
                self.unreached -= 1;
                index += 1;
                if index < count && steps[index].flags & CASE == 0 {
                    break;
                }
            }
            if flags & STOPS == 0 {
                let after = (depth - effect.pops as u32) as u64 + effect.pushes as u64;
                if index >= count {
                    return Err(CodeCause::RunsOff.at(offset));
                } else if check!(arrive(&mut steps[index], end, after, Edge::FallThrough(offset))) {
                    offset = end;
                    continue;
                }
            }
            // Control has stopped, or has been there before. Take the next from the list.
            if next == 0 || next >= count {
                break;
            }
            (self.current, index, offset) = (next, next, steps[next - 1].end);
            next = steps[index].link.get() as usize;
        }
        Ok(())
    }

    /// The next instruction that has `mark`, of those that have been reached.
    pub const fn next_reached(&self, replay: &mut Replay, mark: u8) -> Option<usize> {
        let count = self.steps.len();
        while replay.listed < count {
            let index = replay.next;
            replay.next += 1;
            // Control came to these by going straight on from the listed one.
            let is_fallen_into = index < count
                && matches!(self.steps[index].link, U24::NONE)
                && (self.steps[index].marks & REACHED != 0 || self.steps[index].flags & CASE != 0);
            if index != replay.listed && !is_fallen_into {
                let listed = self.steps[replay.listed].link.get() as usize;
                *replay = Replay { listed: if listed == 0 { count } else { listed }, next: listed };
            } else if self.steps[index].marks & mark != 0 {
                return Some(index);
            }
        }
        None
    }

    /// Makes the instruction at `index` an entry point, unless it is one with another depth.
    pub const fn add_entry_point(&mut self, index: usize, depth: u32) -> Result<(), CodeError> {
        let (offset, mut step) = (self.offset(index), self.steps[index]);
        if let Err(error) = arrive(&mut step, offset, depth as u64, Edge::EntryPoint) {
            return Err(self.with_arrivals(error));
        }
        self.steps[index] = self.steps[index].entry_point(depth);
        if index > self.last_entry_point {
            self.last_entry_point = index;
        }
        Ok(())
    }
}

/// Rule 2, for the instruction at `offset`. Returns whether control comes there for the first time.
#[inline]
const fn arrive(step: &mut Step, offset: u32, depth: u64, edge: Edge) -> Result<bool, CodeError> {
    if depth > MAX_DEPTH {
        let offset =
            if let Edge::FallThrough(from) | Edge::Branch(from) = edge { from } else { offset };
        return Err(CodeCause::Overflow.at(offset));
    }
    let (depth, is_first) = (depth as u32, step.marks & REACHED == 0);
    if (!is_first || step.flags & ENTRY_POINT != 0) && step.depth != depth {
        let second = Path { edge, depth, ..Path::UNKNOWN };
        return Err(CodeCause::Disagreement(Path::UNKNOWN, second).at(offset));
    }
    step.marks |= REACHED;
    step.depth = depth;
    Ok(is_first)
}

/// Takes the branch of the step at `index`, which is the instruction at `offset` or a case of it.
/// Returns its target, if control comes there for the first time.
#[inline]
const fn branch(
    steps: &mut [Step],
    code_len: u32,
    index: usize,
    offset: u32,
    depth: u32,
) -> Result<Option<usize>, CodeError> {
    let count = steps.len();
    let Step { target, branch_effect: effect, .. } =
        if index < count { steps[index] } else { return Ok(None) };
    if effect.pops as u32 > depth {
        return Err(CodeCause::Underflow(effect, Path::UNKNOWN).at(offset));
    }
    let after = (depth - effect.pops as u32) as u64 + effect.pushes as u64;
    match find(steps, code_len, target, index) {
        Ok(to) if to < count => {
            match check!(arrive(&mut steps[to], target, after, Edge::Branch(offset))) {
                true => Ok(Some(to)),
                false => Ok(None),
            }
        }
        Ok(_) => Ok(None),
        Err(position) => Err(CodeCause::BadBranch { target, position }.at(offset)),
    }
}

/// Puts the instruction at `index` on the work list.
#[inline]
const fn add_after(steps: &mut [Step], listed: usize, index: usize) {
    let count = steps.len();
    if listed < count && index < count {
        steps[index].link = steps[listed].link;
        steps[listed].link = U24::new(index as u32);
    }
}
