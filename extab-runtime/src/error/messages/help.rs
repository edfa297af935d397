//! The `help:` line of an error about code.
//!
//! It gives a fix only where that fix is certain. Otherwise it lists the usual causes of this kind
//! of error, whatever the program: the facts seldom tell a wrong table from a wrong jump or a wrong
//! step, and following a wrong guess can give a wrong program that verifies.

use crate::entry::Entry;
use crate::entry::field::Field;
use crate::error::code::{CodeCause, Position};
use crate::error::messages::Wording;
use crate::error::text::Arg::Int;
use crate::error::text::{Text, say};

impl Text {
    pub(super) const fn help(&mut self, cause: &CodeCause, wording: Wording) {
        say!(self, "\n  help: ");
        let help = match cause {
            CodeCause::Misplaced(field, Position::Inside { start, end, is_last }, row)
                if wording.has_written_offsets() =>
            {
                return self.boundaries(*field, [*start, *end], *is_last, row, wording);
            }
            CodeCause::NoCode | CodeCause::RunsOff => {
                "usual causes: no return at the end of the code, a step that lacks `stop`"
            }
            CodeCause::Invalid => {
                "usual causes: an opcode with no step, missing operands, a wrong length in the step \
                 before it"
            }
            CodeCause::ZeroLength => "give its step a length of 1 or more",
            CodeCause::TooLong => {
                "usual causes: a wrong length in a step, a decoder that does not stop"
            }
            CodeCause::SecondBranch => {
                "give all further targets with one `switch`, and a `Step::case` for each"
            }
            CodeCause::Contradiction => "remove `always_raises`, or whatever contradicts it",
            CodeCause::CaseCount { .. } => {
                "count the targets in `switch`, and follow it with one `Step::case` for each"
            }
            CodeCause::TooManyCases => "usual causes: a count that is decoded wrongly",
            CodeCause::StrayCase => {
                "put each `Step::case` after the step that has its `switch`, and call no method on it"
            }
            CodeCause::Misplaced(_, Position::Inside { .. }, _) => {
                "usual causes: a miscounted offset, missing operands, a wrong length in a step"
            }
            CodeCause::Misplaced(..) => {
                "usual causes: a handler with no code, an offset in the wrong unit, a wrong length in \
                 a step"
            }
            CodeCause::BadBranch { .. } => {
                "usual causes: a jump that was never patched, a target that is decoded wrongly, a \
                 wrong length in a step"
            }
            CodeCause::Overflow => "usual causes: a negative number that a step casts to `u32`",
            CodeCause::Disagreement(..) if cause.is_shared_handler() => {
                "usual causes: one handler for code with different depths or `lasti`, a wrong \
                 handler target"
            }
            CodeCause::Disagreement(..) if cause.fall_into_handler().is_some() => {
                "usual causes: no jump over the handler, a wrong handler depth or target, a wrong \
                 `receives` in a step"
            }
            CodeCause::Disagreement(..) => {
                "usual causes: a missing push or pop, an exception left on the stack, a wrong handler \
                 depth or jump, a wrong step"
            }
            // `assemble!` counts arguments at its `fn`, and a written handler depth includes them.
            CodeCause::Underflow { path, .. }
                if wording.is_program()
                    || (wording.has_written_offsets() && path.origin.is_some()) =>
            {
                "usual causes: a missing push, uncounted arguments, a wrong handler depth, a missing \
                 `lasti`, a wrong step"
            }
            CodeCause::Underflow { .. } => {
                "usual causes: a missing push or `lasti`, arguments with no `entry_point`, a wrong \
                 handler depth, a wrong step"
            }
            CodeCause::PopsKeptValue { .. } => {
                "usual causes: a wrong handler depth, too long a {}, a missing push or `lasti`, a \
                 step that pops what it reads"
            }
            CodeCause::NoDepth(_) if wording.is_program() => {
                "usual causes: a jump into a `try` that has no `[depth]`, a wrong jump target"
            }
            CodeCause::NoDepth(_) => {
                "usual causes: a jump into a range whose handler needs `declare` and a depth, a wrong \
                 jump target"
            }
            CodeCause::CatchesItself(_) => {
                "usual causes: a handler inside its own {}, a step that lacks `never_raises`"
            }
            CodeCause::RaisesForEver(_) => {
                "usual causes: a `finally` handler inside its own {}, `always_raises` on a \
                     `throw` in a loop"
            }
            #[cfg(feature = "alloc")]
            CodeCause::BlockOnCase => "give the `Block` to the instruction, for all of its cases",
            #[cfg(feature = "alloc")]
            CodeCause::LeavesTooMany { .. } => {
                "usual causes: one `Leave` too many, a `Block` on a handler that starts by popping \
                 its own block"
            }
            #[cfg(feature = "alloc")]
            CodeCause::DifferentBlocks { .. } => {
                "usual causes: a `break` or `continue` with no `Leave`, a handler that pops its own \
                 block, code that `try`s share"
            }
        };
        self.write(help, &[wording.range_word()]);
    }

    /// Offers each end of the instruction that leaves the row with a range and a handler.
    const fn boundaries(
        &mut self,
        field: Field,
        [start, end]: [u32; 2],
        is_last: bool,
        row: &Entry,
        wording: Wording,
    ) {
        let [this, _] = wording.notations();
        let before = Int(this.written(field, start) as i128);
        let after = Int(this.written(field, end) as i128);
        match field {
            Field::Start if end >= row.end || is_last => say!(self, "write {}", before),
            Field::Target if is_last => say!(self, "write {}", before),
            Field::End if start <= row.start => say!(self, "write {}", after),
            _ => say!(self, "write {} or {}", before, after),
        }
    }
}
