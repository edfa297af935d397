//! Rule 4: an instruction that may raise leaves its handler's values alone.

use super::code::Code;
use super::overlaps::Rank;
use super::rows::Rows;
use super::step::{CASE, NEVER_RAISES, REACHED, Step};
use crate::error::Error;
use crate::error::code::CodeCause;

impl Code<'_> {
    /// Holds the code that has been reached to the rule. What leaves the deepest row's values alone
    /// does so for every other row.
    pub(super) const fn guard<const PACKED: bool>(
        &mut self,
        rows: &mut Rows<'_, PACKED>,
    ) -> Result<(), Error> {
        rows.rank(Rank::Deepest);
        let (count, mut cursor, mut index) = (self.steps.len(), rows.cursor(), 0);
        while let Some((id, piece)) = rows.next_piece(&mut cursor) {
            // A packed piece is a row, so it has been held to rule 1 already.
            if PACKED && piece.depth == 0 {
                continue;
            }
            let at = match self.locate(&piece, index) {
                Ok(at) => at,
                Err(error) => return Err(rows.blame(id, error)),
            };
            index = at.start;
            while piece.depth > 0 && index < at.end && index < count {
                let Step { flags, marks, .. } = self.steps[index];
                if marks & REACHED != 0 && flags & NEVER_RAISES == 0 {
                    match self.leaves(index) {
                        Some(leaves) if leaves < piece.depth => {
                            let handler = if rows.may_overlap() { rows.list[id] } else { piece };
                            let cause = CodeCause::Exposed { leaves, handler };
                            return Err(rows.blame(id, cause.at(self.offset(index))));
                        }
                        _ => {}
                    }
                }
                index += 1;
            }
            index = at.end - 1;
        }
        Ok(())
    }

    /// How many values an instruction that has been reached leaves alone, whichever way it goes.
    /// `None` if it pops more than there is, which is for rule 3 to tell.
    #[inline]
    pub(super) const fn leaves(&self, index: usize) -> Option<u32> {
        let (_, [instruction, after @ ..]) = some!(self.steps.split_at_checked(index)) else {
            return None;
        };
        let (mut step, mut after, mut most) = (instruction, after, instruction.effect.pops);
        loop {
            if step.branch_effect.pops > most {
                most = step.branch_effect.pops;
            }
            match after {
                [case, rest @ ..] if case.flags & CASE != 0 => (step, after) = (case, rest),
                _ if most as u32 > instruction.depth => return None,
                _ => return Some(instruction.depth - most as u32),
            }
        }
    }
}
