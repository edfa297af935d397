//! Which handler an error is about, and what is most likely to mend it. None of this runs for code
//! that is sound.

use super::layout::Code;
use super::overlaps::Rank;
use super::rows::Rows;
use super::step::{BRANCHES, HANDLER, MAX_DEPTH, NEVER_RAISES, REACHED, STOPS, U24};
use crate::entry::{Entry, handler_depth};
use crate::error::code::{Advice, CodeCause, CodeError, Edge, Origin, Path};
use crate::error::{Cause, Error};

impl Code<'_> {
    /// The error for what was met on the way from the handler of `row`, which is at `handler`.
    #[cold]
    pub(super) const fn blame_handler<const PACKED: bool>(
        &self,
        rows: &Rows<'_, PACKED>,
        (id, row): (usize, &Entry),
        handler: usize,
        mut error: CodeError,
    ) -> Error {
        let index = if let Ok(index) = self.find(error.offset, handler) { index } else { 0 };
        let advice = match error.cause {
            CodeCause::Disagreement(first, second) => {
                self.to_agree(row, handler, index, first, second)
            }
            CodeCause::Underflow(effect, Path { depth, .. }) => {
                self.to_have(row, index, effect.pops as u32 - depth)
            }
            _ => Advice::None,
        };
        error.origin = Some(Origin { row: *row, receives: self.step(handler).receives, advice });
        match (error.cause, rows.first_with_target(error.offset)) {
            (CodeCause::Disagreement(Path { edge: Edge::Handler, .. }, _), Some((other, _)))
                if other != id =>
            {
                rows.blame(id, error).against(other)
            }
            _ => rows.blame(id, error),
        }
    }

    /// Code that runs on into a handler goes wrong somewhere after that. If `error` may have come
    /// about so, this is the error for the handler, and otherwise `error` itself.
    #[cold]
    pub(super) const fn blame_fall_through<const PACKED: bool>(
        &self,
        rows: &Rows<'_, PACKED>,
        error: Error,
    ) -> Error {
        let Cause::Code(CodeError {
            cause: CodeCause::Underflow(..) | CodeCause::Disagreement(..),
            ..
        }) = error.cause
        else {
            return error;
        };
        let (mut cursor, mut near) = (rows.cursor(), 0);
        while let Some((id, mut row)) = rows.next_row(&mut cursor) {
            let Ok(handler) = self.find(row.target, near) else { continue };
            let step = self.step(handler);
            near = handler;
            if step.marks & (REACHED | HANDLER) != REACHED || !matches!(step.link, U24::NONE) {
                continue;
            } else if let Some(inferred) = rows.pending_of(id) {
                match self.find(row.start, near) {
                    Ok(start) if self.step(start).marks & REACHED != 0 => {
                        row.depth = self.kept_at(start, inferred)
                    }
                    _ => continue,
                }
            }
            let depth = handler_depth(row.depth, row.lasti, step.receives);
            if depth != step.depth as u64 && depth <= MAX_DEPTH {
                let second = self.arrival(handler, Edge::Handler, depth as u32);
                let error =
                    CodeCause::Disagreement(self.first_arrival(handler), second).at(row.target);
                return self.blame_handler(rows, (id, &row), handler, error);
            }
        }
        error
    }

    const fn to_agree(
        &self,
        row: &Entry,
        handler: usize,
        index: usize,
        first: Path,
        second: Path,
    ) -> Advice {
        match (first.edge, second.edge, self.handler_behind(index)) {
            (Edge::Handler, Edge::Handler, _) => Advice::Share,
            (Edge::FallThrough(_), Edge::Handler, _) | (Edge::Handler, Edge::FallThrough(_), _) => {
                Advice::Separate
            }
            (_, Edge::Handler, _) => Advice::Receive,
            (_, _, Some(behind)) if behind == handler => Advice::None,
            _ if second.depth > first.depth => Advice::Pop,
            _ => self.to_have(row, usize::MAX, first.depth - second.depth),
        }
    }

    /// The handler's code is `short` of so many values, which the instruction at `index` pops.
    const fn to_have(&self, row: &Entry, index: usize, short: u32) -> Advice {
        let may_lack_lasti = short == 1 && !row.lasti;
        let wanted = row.depth as u64 + short as u64;
        if may_lack_lasti && self.may_reraise(index) {
            Advice::Lasti
        } else if matches!(self.could_keep(row), Some(most) if most as u64 >= wanted) {
            Advice::KeepMore { may_lack_lasti }
        } else {
            Advice::Push { may_lack_lasti }
        }
    }

    /// Whether the instruction looks like one that takes an exception and its offset.
    const fn may_reraise(&self, index: usize) -> bool {
        let step = self.step(index);
        step.flags & (STOPS | BRANCHES | NEVER_RAISES) == STOPS && step.effect.pops > 1
    }

    /// The error for the instruction at `index`, which takes what the row `id` keeps.
    #[cold]
    pub(super) const fn exposure<const PACKED: bool>(
        &self,
        rows: &mut Rows<'_, PACKED>,
        (id, row): (usize, Entry),
        index: usize,
        leaves: u32,
    ) -> Error {
        let (most, is_shared) = self.most_kept(rows, id, &row);
        let pops = self.step(index).depth - leaves;
        let mut error =
            CodeCause::PopsKeptValue { leaves, pops, row, most, is_shared }.at(self.offset(index));
        let Some(handler) = self.handler_behind(index) else { return rows.blame(id, error) };
        let Some((behind, origin)) = rows.first_with_target(self.offset(handler)) else {
            return rows.blame(id, error);
        };
        // With one value more, the handler would not have taken from what lies beneath its own.
        let advice = match !origin.lasti && leaves + 1 == row.depth && row.depth <= origin.depth {
            true if self.may_reraise(index) => Advice::Lasti,
            true => Advice::LastiOrKeepLess,
            false => Advice::None,
        };
        error.origin = Some(Origin { row: origin, receives: self.step(handler).receives, advice });
        rows.blame(if let Advice::Lasti = advice { behind } else { id }, error)
    }

    /// The greatest depth that the handler of `row` could have, and whether other rows have it too.
    pub(super) const fn most_kept<const PACKED: bool>(
        &self,
        rows: &mut Rows<'_, PACKED>,
        id: usize,
        row: &Entry,
    ) -> (u32, bool) {
        rows.rank(Rank::Deepest);
        let (mut cursor, mut most, mut is_shared) = (rows.cursor(), u32::MAX, false);
        while let Some((other, piece)) = rows.next_piece(&mut cursor) {
            if piece.target == row.target {
                most = match self.could_keep(&piece) {
                    Some(kept) if kept < most => kept,
                    _ => most,
                };
                is_shared |= other != id;
            }
        }
        (most, is_shared)
    }

    /// What is on the stack where control enters a range, less what may be taken before a raise.
    /// `None` if control has not come there.
    const fn could_keep(&self, range: &Entry) -> Option<u32> {
        let Ok(mut index) = self.find(range.start, 0) else { return None };
        let (count, mut most) = (self.steps.len(), None);
        while index < count && self.steps[index].end <= range.end {
            let step = &self.steps[index];
            if step.marks & REACHED != 0 {
                let so_far = if let Some(most) = most { most } else { step.depth };
                most = match self.depth_after_pops(index) {
                    Some(leaves) if step.flags & NEVER_RAISES == 0 && leaves < so_far => {
                        Some(leaves)
                    }
                    _ => Some(so_far),
                };
            }
            index += 1;
        }
        most
    }
}

/// A depth that is too great is told as that, and not by what it leads to. But where code has run
/// on into a handler, only that handler's own depth can be the cause.
pub(super) const fn likelier(followed: Error, guarded: Result<(), Error>) -> Error {
    let (Cause::Code(CodeError { origin: Some(origin), .. }), Err(guarded)) =
        (followed.cause, guarded)
    else {
        return followed;
    };
    let Cause::Code(CodeError { cause: CodeCause::PopsKeptValue { row, .. }, .. }) = guarded.cause
    else {
        return followed;
    };
    match origin.advice {
        Advice::Separate if row.target != origin.row.target => followed,
        _ => guarded,
    }
}
