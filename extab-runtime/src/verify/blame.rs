//! What an error says beyond the rule that is broken. None of this runs for code that is sound.

use super::code::Code;
use super::rows::Rows;
use super::step::{BRANCHES, CASE, ENTRY_POINT, FROM_RAISE, NEVER_RAISES, REACHED, U24};
use crate::entry::Entry;
use crate::error::Error;
use crate::error::code::{Arrival, CodeCause, CodeError, Way};

impl Code<'_> {
    #[cold]
    pub(super) const fn overflow(&self, index: usize, way: Way) -> CodeError {
        match way {
            Way::After(from) | Way::Branch(from) => CodeCause::Overflow.at(from),
            _ => CodeCause::Overflow.at(self.offset(index)),
        }
    }

    #[cold]
    pub(super) const fn disagreement(&self, index: usize, second: Arrival) -> CodeError {
        let first = Arrival { way: self.way_in(index), depth: self.step(index).depth };
        CodeCause::Disagreement(first, second).at(self.offset(index))
    }

    /// How control first came to an instruction.
    const fn way_in(&self, index: usize) -> Way {
        let (step, offset) = (self.step(index), self.offset(index));
        if step.flags & ENTRY_POINT != 0 {
            return Way::EntryPoint;
        } else if index == 0 {
            return Way::Start;
        } else if step.marks & FROM_RAISE != 0 {
            return Way::Handler;
        } else if let U24::NONE = step.link {
            return Way::After(self.offset(self.before(index)));
        }
        // Which branch it was is not kept, so this looks for one that explains the depth.
        let (count, mut instruction, mut index) = (self.steps.len(), 0, 0);
        while index < count {
            let branch = &self.steps[index];
            if branch.flags & CASE == 0 {
                instruction = index;
            }
            if branch.flags & BRANCHES != 0 && branch.target == offset {
                let from = self.step(instruction);
                if let (Ok(depth), true) =
                    (branch.branch_effect.on(from.depth, 0), from.marks & REACHED != 0)
                {
                    if depth == step.depth as u64 {
                        break;
                    }
                }
            }
            index += 1;
        }
        Way::Branch(self.offset(instruction))
    }

    /// The error for what was met on the way from the handler of `row`.
    #[cold]
    pub(super) const fn blame_handler<const PACKED: bool>(
        &self,
        rows: &Rows<'_, PACKED>,
        id: usize,
        row: &Entry,
        mut error: CodeError,
    ) -> Error {
        if let CodeCause::Disagreement(..) | CodeCause::Underflow { .. } = error.cause {
            error.origin = Some(*row);
        }
        match (error.cause, rows.first_with_target(error.offset)) {
            (CodeCause::Disagreement(Arrival { way: Way::Handler, .. }, _), Some((other, _)))
                if other != id =>
            {
                rows.blame(id, error).against(other)
            }
            _ => rows.blame(id, error),
        }
    }

    /// The greatest depth that the row with this id could have, by the code that has been reached.
    pub const fn most_kept(&self, rows: &mut Rows<'_, false>, id: usize) -> u32 {
        let (mut cursor, mut most) = (rows.cursor(), u32::MAX);
        while let Some((row, piece)) = rows.next_piece(&mut cursor) {
            if row != id {
                continue;
            }
            let Ok(mut index) = self.find(piece.start, 0) else { continue };
            while index < self.steps.len() && self.steps[index].end <= piece.end {
                let step = &self.steps[index];
                match self.leaves(index) {
                    _ if step.marks & REACHED == 0 || step.flags & NEVER_RAISES != 0 => {}
                    Some(leaves) if leaves < most => most = leaves,
                    _ => {}
                }
                index += 1;
            }
        }
        most
    }
}
