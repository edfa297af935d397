//! Rules 2 and 3: following every path, to find the one stack depth at which each instruction starts.

use super::boundaries::find;
use super::rows::Rows;
use super::state::Code;
use super::step::{BRANCHES, CASE, ENTRY_POINT, FROM_RAISE, GIVES_DEPTH, HANDLER, MAX_DEPTH};
use super::step::{Effect, REACHED, STOPS, Step};
use super::work_list::{Replay, add_after};
use crate::entry::{Entry, stack_depth_at_handler};
use crate::error::Error;
use crate::error::cause::Item;
use crate::error::code::{CodeCause, CodeError, Edge, Path};

impl Code<'_> {
    /// Follows the code from the entry points, and then from each handler once its depth is known.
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
                // For a pending row whose start is misplaced, this reports the error.
                _ => near = check!(self.follow_handler(rows, id, &row, near)),
            }
        }
        // The work list grows during the replay, since a handler may hold the start of another row.
        let mut replay = Replay::START;
        while rows.infers_depths() {
            let Some(start) = self.next_reached(&mut replay, GIVES_DEPTH) else { break };
            while let Some(id) = rows.resume(start) {
                rows.list[id].depth = self.inferred_depth(start, rows.item);
                check!(self.follow_handler(rows, id, &rows.list[id], start));
            }
        }
        Ok(())
    }

    /// The depth of a pending row, once the instruction at `start` is reached. A block starts only
    /// after that instruction, so it does not keep what the instruction pops.
    pub(super) const fn inferred_depth(&self, start: usize, item: Item) -> u32 {
        if let Item::Block = item {
            if let Some(depth) = self.depth_after_pops(start) {
                return depth;
            }
        }
        self.steps[start].depth
    }

    const fn follow_entry_points(&mut self) -> Result<(), CodeError> {
        let mut index = 0;
        while index <= self.last_entry_point {
            let steps = &*self.steps;
            let count = steps.len();
            while index > 0 && index < count && steps[index].flags & ENTRY_POINT == 0 {
                index += 1;
            }
            if index >= count {
                // A `Flow` follows the steps before a bad one, and there may be none.
                debug_assert!(count == 0, "the last entry point is past the steps");
                break;
            }
            let Step { flags, depth, .. } = steps[index];
            let edge = if flags & ENTRY_POINT != 0 { Edge::EntryPoint } else { Edge::Start };
            check!(self.follow_from(index, depth as u64, edge));
            index += 1;
        }
        Ok(())
    }

    /// Returns the index of the step at which the row starts.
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
            Ok(at) => {
                impossible!("a handler is past the steps");
                return Ok(at.start);
            }
            Err(error) => return Err(rows.blame(id, error)),
        };
        let handler = &mut self.steps[at.target];
        handler.marks |= if handler.marks & REACHED == 0 { HANDLER | FROM_RAISE } else { HANDLER };
        let depth = stack_depth_at_handler(row.depth, row.lasti, handler.receives);
        self.last_handler = Some(row.target);
        match self.follow_from(at.target, depth, Edge::Handler) {
            Ok(()) => Ok(at.start),
            Err(error) if error.cause.is_about_paths() => Err(rows.blame(id, error)),
            Err(error) => Err(Error::in_code(error)),
        }
    }

    /// Starts at an entry point or a handler, and works until the work list is used up.
    const fn follow_from(
        &mut self,
        mut index: usize,
        depth: u64,
        edge: Edge,
    ) -> Result<(), CodeError> {
        let (mut offset, steps) = (self.offset(index), &mut *self.steps);
        let count = steps.len();
        if index >= count {
            impossible!("a path starts past the steps");
            return Ok(());
        } else if !check!(reach(&mut steps[index], offset, depth, edge)) {
            return Ok(());
        }
        add_after(steps, count, self.current, index);
        self.current = index;
        // What the link of the current instruction holds, which is slow to read just after a write.
        let mut next = 0;
        while index < count {
            let Step { end, effect, depth, flags, .. } = steps[index];
            if effect.pops as u32 > depth {
                return Err(underflow(offset, effect, depth));
            } else if depth > self.stack_size {
                self.stack_size = depth;
            }
            // Take the branch of the instruction's own step, and then those of its cases.
            while index < count {
                if steps[index].flags & BRANCHES != 0 {
                    let Step { target, branch_effect: effect, .. } = steps[index];
                    if effect.pops as u32 > depth {
                        return Err(underflow(offset, effect, depth));
                    }
                    let after = (depth - effect.pops as u32) as u64 + effect.pushes as u64;
                    let to = match find(steps, self.len, target, index) {
                        Ok(to) => to,
                        Err(position) => {
                            return Err(CodeCause::BadBranch { target, position }.at(offset));
                        }
                    };
                    if to >= count {
                        impossible!("`find` returned an index past the steps");
                    } else if check!(reach(&mut steps[to], target, after, Edge::Branch(offset))) {
                        add_after(steps, count, self.current, to);
                        next = to;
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
                } else if check!(reach(&mut steps[index], end, after, Edge::FallThrough(offset))) {
                    offset = end;
                    continue;
                }
            }
            // The path has stopped, or has joined one that is known. Take the next from the list.
            if next == 0 || next >= count {
                debug_assert!(next == 0, "the work list leads past the steps");
                break;
            }
            (self.current, index, offset) = (next, next, steps[next - 1].end);
            next = steps[index].link.get() as usize;
        }
        Ok(())
    }

    /// The offset of the first instruction that starts with the greatest depth.
    pub const fn deepest(&self) -> u32 {
        let mut index = 0;
        while self.steps[index].depth != self.stack_size {
            index += 1;
        }
        self.offset(index)
    }

    /// Makes the instruction at `index` an entry point, unless it is one with another depth.
    pub const fn add_entry_point(&mut self, index: usize, depth: u32) -> Result<(), CodeError> {
        let (offset, mut step) = (self.offset(index), self.steps[index]);
        check!(reach(&mut step, offset, depth as u64, Edge::EntryPoint));
        self.steps[index] = self.steps[index].entry_point(depth);
        if index > self.last_entry_point {
            self.last_entry_point = index;
        }
        Ok(())
    }
}

/// Rule 2, for the instruction at `offset`. Returns whether it is reached for the first time.
#[inline]
const fn reach(step: &mut Step, offset: u32, depth: u64, edge: Edge) -> Result<bool, CodeError> {
    if depth > MAX_DEPTH {
        let offset = if let Some(from) = edge.source() { from } else { offset };
        return Err(CodeCause::Overflow.at(offset));
    }
    let (depth, is_first) = (depth as u32, step.marks & REACHED == 0);
    if (!is_first || step.flags & ENTRY_POINT != 0) && step.depth != depth {
        let second = Path { edge, depth, origin: None };
        return Err(CodeCause::Disagreement(Path::with_depth(step.depth), second).at(offset));
    }
    step.marks |= REACHED;
    step.depth = depth;
    Ok(is_first)
}

const fn underflow(offset: u32, effect: Effect, depth: u32) -> CodeError {
    CodeCause::Underflow { pops: effect.pops as u32, path: Path::with_depth(depth) }.at(offset)
}
