//! Rule 4: an instruction that may raise does not pop a value that its handler keeps.

use super::overlaps::Rank;
use super::rows::Rows;
use super::state::Code;
use super::step::{CASE, Effect, NEVER_RAISES, REACHED, Step};
use crate::error::Error;
use crate::error::code::{CodeCause, Path};

impl Code<'_> {
    /// Checks the code that has been reached. Where rows overlap, it is enough to check against the
    /// one that keeps the most.
    pub(super) const fn check_kept_values<const PACKED: bool>(
        &mut self,
        rows: &mut Rows<'_, PACKED>,
    ) -> Result<(), Error> {
        rows.rank(Rank::Deepest);
        let (mut cursor, mut index) = (rows.cursor(), 0);
        while let Some((id, piece)) = rows.next_piece(&mut cursor) {
            if PACKED && piece.depth == 0 || rows.is_pending(id) {
                continue;
            }
            let at = match self.locate(&piece, index) {
                Ok(at) => at,
                Err(error) => return Err(rows.blame(id, error)),
            };
            let steps = &*self.steps;
            let count = steps.len();
            debug_assert!(at.end <= count, "a row ends past the steps");
            index = at.start;
            while piece.depth > 0 && index < at.end && index < count {
                if steps[index].marks & REACHED != 0 && steps[index].flags & NEVER_RAISES == 0 {
                    match depth_after_pops(steps, count, index) {
                        Some(left) if left < piece.depth => {
                            let row = if PACKED { piece } else { rows.list[id] };
                            let path = Path::with_depth(steps[index].depth);
                            let cause =
                                CodeCause::PopsKeptValue { pops: path.depth - left, path, row };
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

    /// The stack depth of a reached instruction, minus the most that it pops for any successor.
    /// `None` if it pops more than the stack has, which rule 3 reports.
    pub(super) const fn depth_after_pops(&self, index: usize) -> Option<u32> {
        depth_after_pops(self.steps, self.steps.len(), index)
    }
}

/// It is given the `count` of steps, since in const evaluation asking for that is a call.
#[inline(always)]
const fn depth_after_pops(steps: &[Step], count: usize, mut index: usize) -> Option<u32> {
    let Step { depth, effect: Effect { pops: mut most, .. }, .. } = steps[index];
    while index < count {
        if steps[index].branch_effect.pops > most {
            most = steps[index].branch_effect.pops;
        }
        index += 1;
        if index < count && steps[index].flags & CASE == 0 {
            break;
        }
    }
    if most as u32 > depth { None } else { Some(depth - most as u32) }
}
