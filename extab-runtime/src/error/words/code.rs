//! The words for what verification finds.

use crate::entry::field::Field;
use crate::entry::{Entry, handler_depth};
use crate::error::code::{Arrival, CodeCause, CodeError, Position, Way};
use crate::error::text::Arg::{Int, Str, Values};
use crate::error::text::{int, values};
use crate::error::words::{Source, Wording};

words!(
    pub(super) fn code_error(&mut self, error: CodeError, wording: Wording) {
        let at = wording.offset(error.offset);
        let in_program = wording.is_program();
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
                say!(self, "the instruction at {} is reached ", at);
                self.arrival(first, wording);
                say!(self, ", but ");
                self.arrival(second, wording);
                say!(self, "; ");
                match error.origin {
                    Some(handler) => self.suspect(handler, wording),
                    None => say!(self, "push or pop on one way until both have the same depth"),
                }
            }
            CodeCause::Underflow { depth, pops } => {
                let (pops, depth) = (values(pops), int(depth));
                say!(
                    self,
                    "the instruction at {} pops {}, but the stack has {}; ",
                    at,
                    pops,
                    depth
                );
                match error.origin {
                    Some(handler) => self.suspect(handler, wording),
                    None => say!(self, "push what it needs before it"),
                }
            }
            CodeCause::Exposed { leaves, handler } => {
                say!(self, "the instruction at {} leaves {}, but its ", at, values(leaves));
                if !in_program {
                    say!(self, "handler ");
                }
                self.row(handler, wording);
                say!(self, " keeps {}; ", int(handler.depth));
                if !in_program {
                    say!(self, "end the range before it, or lower the depth");
                }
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
                let range = Str(if in_program { "`try`" } else { "range" });
                say!(self, "; move the handler out of the {}, or begin it with an ", range);
                say!(self, "instruction that never raises");
            }
        }
    }

    fn row(&mut self, row: Entry, wording: Wording) {
        let Wording { this, .. } = wording;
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
        match (position, wording.source) {
            (Position::Inside { start, end }, Source::Program(_)) => say!(
                self,
                "inside the instruction at {}, which runs to {}; move it before or after that one",
                wording.offset(start),
                wording.offset(end),
            ),
            (Position::Inside { start, end }, _) => say!(
                self,
                "inside the instruction at {}; write {} or {}",
                wording.offset(start),
                Int(wording.this.written(field, start) as i128),
                Int(wording.this.written(field, end) as i128),
            ),
            (Position::Outside { code_len }, _) => say!(
                self,
                "outside the code, which ends at {}; it must be where an instruction begins",
                wording.offset(code_len),
            ),
        }
    }

    fn arrival(&mut self, arrival: Arrival, wording: Wording) {
        say!(self, "with {} ", values(arrival.depth));
        match arrival.way {
            Way::Start => say!(self, "as the start of the code"),
            Way::EntryPoint => say!(self, "as an entry point"),
            Way::Handler => say!(self, "as a handler"),
            Way::After(from) => say!(self, "after the one at {}", wording.offset(from)),
            Way::Branch(from) => say!(self, "by the branch at {}", wording.offset(from)),
        }
    }

    /// Points to the row from whose handler control came.
    fn suspect(&mut self, row: Entry, wording: Wording) {
        say!(self, "control comes from the handler of ");
        self.row(row, wording);
        say!(self, ", which begins with {} ", Values(handler_depth(row.depth, row.lasti, 1)));
        self.handler_stack(row.depth, row.lasti);
        match row.lasti {
            true => say!(self, ", so check that depth, and whether it needs `lasti`"),
            false => say!(self, ", so check that depth, and whether `lasti` is missing"),
        }
    }
);
