//! What control came to, and what it did not.

use super::layout::Code;
use super::rows::Rows;
use super::stack_depths::Replay;
use super::step::{BRANCHES, CASE, DEAD_TARGET, HANDLER, MAX_DEPTH, REACHED, STOPS, Step};
use crate::error::Error;
use crate::error::code::{CodeCause, CodeError, Edge};

/// Where some dead code begins.
#[derive(Clone, Copy)]
pub(crate) struct Dead {
    pub index: usize,
    /// Whether it is a handler or the target of a branch, so that it may be dead only because other
    /// code is.
    pub has_predecessor: bool,
}

impl Code<'_> {
    /// Rule 1 for the branches that control never comes to. The others are checked as it does.
    pub(super) const fn check_dead_branches(&mut self) -> Result<(), CodeError> {
        let count = if self.unreached > 0 { self.steps.len() } else { 0 };
        let (mut instruction, mut is_dead, mut index) = (0, false, 0);
        while index < count {
            let Step { flags, marks, target, .. } = self.steps[index];
            if flags & CASE == 0 {
                (instruction, is_dead) = (index, marks & REACHED == 0);
            }
            if is_dead && flags & BRANCHES != 0 {
                match self.find(target, index) {
                    Ok(to) if to < self.steps.len() => self.steps[to].marks |= DEAD_TARGET,
                    Ok(_) => {}
                    Err(position) => {
                        return Err(
                            CodeCause::BadBranch { target, position }.at(self.offset(instruction))
                        );
                    }
                }
            }
            index += 1;
        }
        Ok(())
    }

    /// A row whose start control never came to has no depth. That is no error if all of it is dead.
    pub(super) const fn check_pending<const PACKED: bool>(
        &self,
        rows: &mut Rows<'_, PACKED>,
    ) -> Result<(), Error> {
        let (count, mut cursor, mut index) = (self.steps.len(), rows.cursor(), 0);
        while rows.infers_depths() && self.unreached > 0 {
            let Some((id, piece)) = rows.next_piece(&mut cursor) else { break };
            while rows.is_pending(id) && index < count && self.steps[index].end <= piece.end {
                if self.steps[index].end > piece.start && self.steps[index].marks & REACHED != 0 {
                    let (row, (most, _)) = (rows.list[id], self.most_kept(rows, id, &piece));
                    return Err(
                        rows.blame(id, CodeCause::NoDepth { row, most }.at(self.offset(index)))
                    );
                }
                index += 1;
            }
        }
        Ok(())
    }

    /// The offset of the first instruction that begins with the greatest depth.
    pub const fn deepest(&self) -> u32 {
        let mut index = 0;
        while self.steps[index].depth != self.stack_size {
            index += 1;
        }
        self.offset(index)
    }

    /// The dead code that is most likely to be the cause of the rest.
    pub const fn first_dead(&mut self, rows: &Rows<'_, false>) -> Option<Dead> {
        if self.unreached == 0 {
            return None;
        }
        let (mut cursor, mut near) = (rows.cursor(), 0);
        while let Some((_, row)) = rows.next_row(&mut cursor) {
            if let Ok(handler) = self.find(row.target, near) {
                self.steps[handler].marks |= HANDLER;
                near = handler;
            }
        }
        let (count, mut index, mut target, mut handler) = (self.steps.len(), 0, None, None);
        while index < count {
            let Step { flags, marks, .. } = self.steps[index];
            if marks & REACHED == 0 && flags & CASE == 0 && self.falls_into(index).is_none() {
                let dead =
                    Some(Dead { index, has_predecessor: marks & (HANDLER | DEAD_TARGET) != 0 });
                match (marks & (HANDLER | DEAD_TARGET), target, handler) {
                    (0, ..) => return dead,
                    (DEAD_TARGET, None, _) => target = dead,
                    (_, _, None) => handler = dead,
                    _ => {}
                }
            }
            index += 1;
        }
        if target.is_some() { target } else { handler }
    }

    /// How many values the dead code at `index` pops that it has not pushed. It follows that code
    /// to find out, so nothing that is known of the code holds afterwards.
    pub const fn arguments_of(&mut self, index: usize) -> u32 {
        const PLENTY: u32 = (MAX_DEPTH / 2) as u32;
        let (mut replay, mut least) = (Replay::from(index), PLENTY);
        // What else is wrong with it can wait until it is reached.
        _ = self.follow_from(index, PLENTY as u64, Edge::EntryPoint);
        while let Some(index) = self.next_reached(&mut replay, REACHED) {
            match self.depth_after_pops(index) {
                Some(leaves) if leaves < least => least = leaves,
                _ => {}
            }
        }
        PLENTY - least
    }

    /// The offset of the instruction before the one at `index`, if it goes on.
    pub const fn falls_into(&self, index: usize) -> Option<u32> {
        if index == 0 {
            return None;
        }
        let before = self.before(index);
        if self.steps[before].flags & STOPS == 0 { Some(self.offset(before)) } else { None }
    }
}
