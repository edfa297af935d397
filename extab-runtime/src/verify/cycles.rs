//! Rule 5: no handler catches itself.
//!
//! A walk sets out from each handler, and leaves its way in the steps' links. What it passes is
//! cleared once it ends, so no instruction is walked twice.

use super::code::Code;
use super::overlaps::Rank;
use super::rows::Rows;
use super::step::{CLEARED, COVERED, HANDLER, NEVER_RAISES, U24, WALKED};
use crate::error::Error;
use crate::error::code::CodeCause;

impl Code<'_> {
    pub(super) const fn check_cycles<const PACKED: bool>(
        &mut self,
        rows: &mut Rows<'_, PACKED>,
    ) -> Result<(), Error> {
        if !(self.raises_back && self.raises_on) {
            return Ok(());
        }
        self.link_to_handlers(rows);
        rows.rank(Rank::Furthest);
        let (count, mut index) = (self.steps.len(), 0);
        while index < count {
            if self.steps[index].marks & (HANDLER | WALKED) == HANDLER {
                if let Some(index) = self.walk(rows, index) {
                    let offset = self.offset(index);
                    let Some((id, row)) = rows.covering(offset) else { break };
                    return Err(rows.blame(id, CodeCause::CatchesItself(row).at(offset)));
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
            let (Ok(start), false) = (self.find(piece.start, index), rows.is_waiting(id)) else {
                continue;
            };
            let Ok(target) = self.find(piece.target, start) else { continue };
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
        root: usize,
    ) -> Option<usize> {
        let (count, mut index) = (self.steps.len(), root);
        while index < count {
            self.steps[index].marks |= WALKED;
            let raises = self.steps[index].flags & NEVER_RAISES == 0;
            if let Some(next) = if raises { self.next_handler(rows, index) } else { None } {
                self.steps[index].link = U24::new(next as u32);
                if self.step(next).marks & WALKED != 0 {
                    return Some(next);
                }
                if let (false, Some(overlaps)) = (PACKED, &mut rows.overlaps) {
                    overlaps.push_fork(index);
                }
                index = next;
                continue;
            }
            // The way ends here. Back up to where another row may be left to take.
            let fork = match (PACKED, &mut rows.overlaps) {
                (false, Some(overlaps)) => overlaps.pop_fork(),
                _ => None,
            };
            self.clear(
                if let Some(fork) = fork { self.step(fork).link.get() as usize } else { root },
                index,
            );
            index = some!(fork);
        }
        None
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
                _ => overlaps.retire(place),
            }
        }
    }

    const fn clear(&mut self, mut index: usize, last: usize) {
        while index < self.steps.len() {
            self.steps[index].marks |= CLEARED;
            if index == last {
                return;
            }
            index = self.steps[index].link.get() as usize;
        }
    }
}
