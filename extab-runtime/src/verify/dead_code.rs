//! Code that execution never reaches.

use super::rows::Rows;
use super::state::Code;
use super::step::{CASE, DEAD_TARGET, HANDLER, REACHED, STOPS, Step};
use crate::error::Error;
use crate::error::code::CodeCause;

/// Which dead code to look for.
#[derive(Clone, Copy)]
pub(crate) enum Dead {
    Any,
    /// Only what is neither a handler nor the target of a branch. Those may be dead only because
    /// other code is.
    Root,
}

impl Code<'_> {
    /// A pending row whose start is unreachable has no depth. That is no error if all of it is dead.
    pub(super) const fn check_pending<const PACKED: bool>(
        &self,
        rows: &mut Rows<'_, PACKED>,
    ) -> Result<(), Error> {
        let (count, mut cursor, mut index) = (self.steps.len(), rows.cursor(), 0);
        while rows.infers_depths() && self.unreached > 0 {
            let Some((id, piece)) = rows.next_piece(&mut cursor) else { break };
            while rows.is_pending(id) && index < count && self.steps[index].end <= piece.end {
                if self.steps[index].end > piece.start && self.steps[index].marks & REACHED != 0 {
                    let cause = CodeCause::NoDepth(rows.list[id]);
                    return Err(rows.blame(id, cause.at(self.offset(index))));
                }
                index += 1;
            }
        }
        Ok(())
    }

    /// The offset of the dead code that is most likely to be the cause of the rest. That is a root if there
    /// is one, then the target of a branch, and then a handler.
    pub const fn first_dead(&mut self, rows: &Rows<'_, false>, wanted: Dead) -> Option<u32> {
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
        let (count, mut index) = (self.steps.len(), 0);
        let (mut target, mut handler) = (None, None);
        while index < count {
            let Step { flags, marks, .. } = self.steps[index];
            if marks & REACHED == 0 && flags & CASE == 0 && self.falls_into(index).is_none() {
                let dead = Some(self.offset(index));
                match (marks & (HANDLER | DEAD_TARGET), target, handler) {
                    (0, ..) => return dead,
                    _ if matches!(wanted, Dead::Root) => {}
                    (DEAD_TARGET, None, _) => target = dead,
                    (_, _, None) => handler = dead,
                    _ => {}
                }
            }
            index += 1;
        }
        if target.is_some() { target } else { handler }
    }

    /// The offset of the instruction before the one at `index`, if it falls through.
    pub const fn falls_into(&self, index: usize) -> Option<u32> {
        if index == 0 {
            return None;
        }
        let before = self.before(index);
        if self.steps[before].flags & STOPS == 0 { Some(self.offset(before)) } else { None }
    }
}
