//! The words for what verification finds.

use crate::entry::Entry;
use crate::entry::field::Field;
use crate::error::code::{CodeCause, CodeError, Position};
use crate::error::messages::Wording;
use crate::error::text::Arg::{Int, Str};
use crate::error::text::int;

messages!(
    pub(super) fn code_error(&mut self, error: &CodeError, wording: Wording) {
        let at = wording.offset(error.offset);
        match error.cause {
            CodeCause::NoCode => say!(self, "there is no code, so control runs off its end at 0"),
            CodeCause::Invalid => say!(
                self,
                "what is at {} is no instruction of this VM; if it is an operand, check the length \
                 of the instruction before it",
                at,
            ),
            CodeCause::ZeroLength => {
                say!(self, "the instruction at {} has length 0; it must be 1 or more", at);
            }
            CodeCause::TooLong => say!(
                self,
                "the code is too long at {}; it must have fewer than 2^24 steps and 2^32 offsets",
                at,
            ),
            CodeCause::SecondBranch => say!(
                self,
                "the step at {} is given a second `branch` or `switch`; give all further targets \
                 with one `switch`, and a `Step::case` for each",
                at,
            ),
            CodeCause::Contradiction => say!(
                self,
                "the step at {} has `always_raises`, so it cannot have `never_raises` or a branch; \
                 remove one",
                at,
            ),
            CodeCause::CaseCount { declared, given } => say!(
                self,
                "the step at {} has `switch({})`, but the number of cases after it is {}; give one \
                 `Step::case` for each target",
                at,
                int(declared),
                int(given),
            ),
            CodeCause::TooManyCases => say!(
                self,
                "the step at {} has a `switch` too large for code of fewer than 2^24 steps; check \
                 its count",
                at,
            ),
            CodeCause::StrayCase => say!(
                self,
                "a `Step::case` at {} stands for an instruction; it must follow a step with \
                 `switch`, and takes no further method",
                at,
            ),
            CodeCause::Misplaced(field, position, row) => {
                say!(self, "the {} of ", field.name());
                self.row(row, wording);
                say!(self, " is ");
                self.position(position, field, wording);
            }
            CodeCause::BadBranch { target, position } => {
                let target = wording.offset(target);
                say!(self, "the instruction at {} branches to {}, which is ", at, target);
                self.position(position, Field::Target, wording);
            }
            CodeCause::RunsOff => say!(
                self,
                "control runs off the end of the code after the instruction at {}; end the code \
                 with one whose step has `stop`, such as a return",
                at,
            ),
            CodeCause::Overflow => say!(
                self,
                "the stack's depth is too great to count at {}; check what is pushed",
                at,
            ),
            CodeCause::Disagreement(first, second) => {
                return self.disagreement(error, first, second, wording);
            }
            CodeCause::Underflow(effect, arrival) => {
                return self.underflow(error, effect, arrival, wording);
            }
            CodeCause::PopsKeptValue { .. } => return self.exposure(error, wording),
            // With no `Builder`, only `assemble!` has rows that wait.
            CodeCause::NoDepth { .. } if !(cfg!(feature = "alloc") || wording.is_macro()) => {}
            CodeCause::NoDepth { row, most } => {
                say!(
                    self,
                    "control enters the {} at {}, past its start at {}, so its depth may depend on \
                     the handler itself; ",
                    wording.range_word(),
                    at,
                    wording.offset(row.start),
                );
                if wording.is_program() {
                    say!(self, "give its `[depth]`: ");
                }
                self.new_depth(row, most, wording);
            }
            #[cfg(feature = "alloc")]
            CodeCause::Block(cause, handler) => {
                self.block_cause(cause, error.offset, handler, wording)
            }
            CodeCause::CatchesItself(row) => {
                say!(
                    self,
                    "the handler at {} catches itself: its first instruction may raise ",
                    at
                );
                say!(self, "and is covered by ");
                self.row(row, wording);
                if row.target != error.offset {
                    say!(self, ", which leads back to it");
                }
                say!(
                    self,
                    "; move the handler out of the {}, or if that instruction cannot raise, give \
                     its step `never_raises`",
                    wording.range_word(),
                );
            }
            CodeCause::RaisesForEver(row) => {
                say!(self, "the instruction at {} always raises, and is covered by ", at);
                self.row(row, wording);
                say!(
                    self,
                    ", whose handler always comes back to it; move it out of the {} with the rest of \
                     its handler, or if a loop is meant, give its step `stop` in place of \
                     `always_raises`",
                    wording.range_word(),
                );
            }
        }
        self.origin(error, wording);
    }

    pub(super) fn row(&mut self, row: Entry, wording: Wording) {
        if wording.is_blocks() {
            return say!(self, "the block entered at {}", int(row.start));
        }
        let [this, _] = wording.notations();
        match wording.label(row.target) {
            Some(label) => say!(self, "`try` => {}", Str(label)),
            None => {
                let arrow = Str(if this.counts_bytes() { "->" } else { "=>" });
                say!(self, "{} {} {}", this.range(row.range()), arrow, this.offset(row.target));
            }
        }
        say!(self, " [{}]", int(row.depth));
        if row.lasti {
            say!(self, " lasti");
        }
    }

    /// Where an offset is instead, and what to write for it.
    pub(crate) fn position(&mut self, position: Position, field: Field, wording: Wording) {
        let [this, _] = wording.notations();
        match (position, wording.is_program()) {
            (Position::Inside { start, end }, true) => say!(
                self,
                "inside the instruction at {}, which runs to {}; move it before or after that one",
                wording.offset(start),
                wording.offset(end),
            ),
            (Position::Inside { start, end }, _) => say!(
                self,
                "inside the instruction at {}; write {} or {}",
                wording.offset(start),
                Int(this.written(field, start) as i128),
                Int(this.written(field, end) as i128),
            ),
            (Position::Outside { code_len }, _) => say!(
                self,
                "outside the code, which ends at {}; it must be where an instruction begins",
                wording.offset(code_len),
            ),
        }
    }
);
