//! Choosing which error to report, when one mistake breaks several rules. Each of those errors is
//! true, and the one closest to the mistake is the most useful.

use super::rows::Rows;
use super::state::Code;
use super::step::{HANDLER, MAX_DEPTH, REACHED, U24};
use crate::entry::stack_depth_at_handler;
use crate::error::code::{CodeCause, CodeError, Edge, Origin, Path};
use crate::error::{Cause, Error};

impl Code<'_> {
    /// Code that falls into a handler goes wrong somewhere after that, before the handler has been
    /// followed. If there is such code, this replaces `error` with the error at the handler.
    #[cold]
    pub(super) const fn prefer_fall_into_handler<const PACKED: bool>(
        &mut self,
        rows: &Rows<'_, PACKED>,
        error: &mut Error,
    ) {
        if !matches!(&error.cause, Cause::Code(in_code) if in_code.cause.is_about_paths()) {
            return;
        }
        let (mut cursor, mut near) = (rows.cursor(), 0);
        while let Some((id, mut row)) = rows.next_row(&mut cursor) {
            let Ok(handler) = self.find(row.target, near) else { continue };
            let step = self.step(handler);
            near = handler;
            if step.marks & (REACHED | HANDLER) != REACHED || !matches!(step.link, U24::NONE) {
                continue;
            } else if rows.is_pending(id) {
                match self.find(row.start, near) {
                    Ok(start) if self.step(start).marks & REACHED != 0 => {
                        row.depth = self.inferred_depth(start, rows.item)
                    }
                    _ => continue,
                }
            }
            let depth = stack_depth_at_handler(row.depth, row.lasti, step.receives);
            if depth != step.depth as u64 && depth <= MAX_DEPTH {
                let origin = Some(Origin::of(&row, step.receives));
                let raising = Path { edge: Edge::Handler, depth: depth as u32, origin };
                let cause = CodeCause::Disagreement(Path::with_depth(step.depth), raising);
                *error = rows.blame(id, cause.at(row.target));
                self.last_handler = Some(row.target);
                return;
            }
        }
    }

    /// A handler depth that is too great breaks rule 4, and also whatever rule the handler's code
    /// then runs into. Returns whether to report `kept`, the former, in place of `followed`.
    pub(super) const fn prefers_kept_values(&self, followed: &Error, kept: &Error) -> bool {
        let (
            Some(handler),
            Cause::Code(CodeError { cause: followed, .. }),
            Cause::Code(CodeError { cause: CodeCause::PopsKeptValue { row, .. }, .. }),
        ) = (self.last_handler, &followed.cause, &kept.cause)
        else {
            return false;
        };
        // Where code falls into a handler, no other handler's depth can be the cause.
        !matches!(followed, CodeCause::Misplaced(..))
            && (followed.fall_into_handler().is_none() || row.target == handler)
    }
}
