//! What control came to, and what it did not.

use super::code::Code;
use super::rows::Rows;
use super::step::{BRANCHES, CASE, HANDLER, REACHED, STOPS, Step};
use crate::error::code::CodeError;

impl Code<'_> {
    /// Rule 1 for the branches that control never comes to. The others are checked as it does.
    pub(super) const fn check_dead_branches(&self) -> Result<(), CodeError> {
        let count = if self.unreached > 0 { self.steps.len() } else { 0 };
        let (mut instruction, mut is_dead, mut index) = (0, false, 0);
        while index < count {
            let Step { flags, marks, target, .. } = self.steps[index];
            if flags & CASE == 0 {
                (instruction, is_dead) = (index, marks & REACHED == 0);
            }
            if is_dead && flags & BRANCHES != 0 {
                check!(self.find_target(index, target, self.offset(instruction)));
            }
            index += 1;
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

    /// Where some dead code begins. A handler is dead if its row is, so other code comes first.
    pub const fn first_dead(&mut self, rows: &Rows<'_, false>) -> Option<usize> {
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
        let (count, mut index, mut dead_handler) = (self.steps.len(), 0, None);
        while index < count {
            let Step { flags, marks, .. } = self.steps[index];
            if marks & REACHED == 0 && flags & CASE == 0 && self.runs_into(index).is_none() {
                if marks & HANDLER == 0 {
                    return Some(index);
                } else if dead_handler.is_none() {
                    dead_handler = Some(index);
                }
            }
            index += 1;
        }
        dead_handler
    }

    /// The offset of the instruction before the one at `index`, if it goes on.
    pub const fn runs_into(&self, index: usize) -> Option<u32> {
        if index == 0 {
            return None;
        }
        let before = self.before(index);
        if self.steps[before].flags & STOPS == 0 { Some(self.offset(before)) } else { None }
    }
}
