//! The first line of an error about code: what is wrong, where, and with which numbers.

use crate::entry::Entry;
use crate::entry::field::Field;
use crate::error::code::{CodeCause, CodeError, Edge, Path, Position};
use crate::error::messages::Wording;
use crate::error::text::Arg::Str;
use crate::error::text::{int, values};

messages!(
    pub(super) fn headline(&mut self, error: &CodeError, wording: Wording) {
        let at = wording.offset(error.offset);
        match &error.cause {
            CodeCause::NoCode => say!(self, "there is no code, so execution runs off its end at 0"),
            CodeCause::Invalid => say!(self, "the code at {} is not a valid instruction", at),
            CodeCause::ZeroLength => say!(self, "the instruction at {} has length 0", at),
            CodeCause::TooLong => say!(
                self,
                "the code is too long at {}: it must have fewer than 2^24 steps and 2^32 offsets",
                at,
            ),
            CodeCause::SecondBranch => {
                say!(self, "the step at {} has a second `branch` or `switch`", at);
            }
            CodeCause::Contradiction => say!(
                self,
                "the step at {} has `always_raises` together with `never_raises` or a branch",
                at,
            ),
            CodeCause::CaseCount { declared, given } => say!(
                self,
                "the step at {} has `switch({})`, but the number of cases after it is {}",
                at,
                int(*declared),
                int(*given),
            ),
            CodeCause::TooManyCases => {
                say!(self, "the step at {} has a `switch` with more cases than code can hold", at);
            }
            CodeCause::StrayCase => say!(
                self,
                "a `Step::case` at {} is used as an instruction, with no `switch` or with a method",
                at,
            ),
            CodeCause::Misplaced(field, position, row) => {
                match (wording.is_builder(), field) {
                    (true, Field::Target) => say!(self, "its target, {},", at),
                    (true, _) => say!(self, "the {} of its range, {},", field.name(), at),
                    (false, _) => {
                        say!(self, "the {} of ", field.name());
                        self.row(row, wording);
                    }
                }
                say!(self, " is ");
                self.position(*position, wording);
            }
            CodeCause::BadBranch { target, position } => {
                say!(self, "the instruction at {} branches to {}, ", at, wording.offset(*target));
                self.position(*position, wording);
            }
            CodeCause::RunsOff => {
                say!(self, "execution runs off the end of the code after the instruction at {}", at)
            }
            CodeCause::Overflow => say!(self, "the stack depth is too great to count at {}", at),
            CodeCause::Disagreement(first, second) => {
                self.disagreement(error, first, second, wording);
            }
            CodeCause::Underflow { pops, path } => say!(
                self,
                "the instruction at {} pops {}, but the stack has {}",
                at,
                values(*pops),
                int(path.depth),
            ),
            CodeCause::PopsKeptValue { pops, path, row } => say!(
                self,
                "the instruction at {} may raise with {} left on the stack, but its handler keeps {}",
                at,
                values(path.depth - *pops),
                int(row.depth),
            ),
            CodeCause::NoDepth(_) => {
                say!(self, "the instruction at {} is reached, but its handler has no depth", at);
            }
            CodeCause::CatchesItself(_) => say!(self, "the handler at {} catches itself", at),
            CodeCause::RaisesForEver(_) => say!(self, "the instruction at {} raises for ever", at),
            #[cfg(feature = "alloc")]
            CodeCause::BlockOnCase => {
                say!(self, "a case of the instruction at {} has a `Block`", at);
            }
            #[cfg(feature = "alloc")]
            CodeCause::LeavesTooMany { count, open } => say!(
                self,
                "the instruction at {} has `Leave({})`, but the number of open blocks is {}",
                at,
                int(*count),
                int(*open),
            ),
            #[cfg(feature = "alloc")]
            CodeCause::DifferentBlocks { paths: [first, second], .. } => {
                say!(self, "the instruction at {} is reached with different blocks open ", at);
                self.edge(first.edge, wording);
                say!(self, " and ");
                self.edge(second.edge, wording);
            }
        }
    }

    fn disagreement(&mut self, error: &CodeError, first: &Path, second: &Path, wording: Wording) {
        let at = wording.offset(error.offset);
        let depths = [values(first.depth), values(second.depth)];
        if error.cause.is_shared_handler() {
            say!(self, "the handler at {} is shared, and starts with ", at);
            say!(self, "both {} and {}", depths[0], depths[1]);
        } else if let Some((falling, raising)) = error.cause.fall_into_handler() {
            say!(
                self,
                "execution falls into the handler at {} with {} ",
                at,
                values(falling.depth)
            );
            self.edge(falling.edge, wording);
            say!(self, ", but the handler starts with {}", int(raising.depth));
        } else {
            say!(self, "the instruction at {} is reached with {} ", at, depths[0]);
            self.edge(first.edge, wording);
            say!(self, ", but with {} ", depths[1]);
            self.edge(second.edge, wording);
        }
    }

    pub(super) fn edge(&mut self, edge: Edge, wording: Wording) {
        match edge {
            Edge::Start => say!(self, "at the start"),
            Edge::EntryPoint => say!(self, "as an entry point"),
            Edge::Handler => say!(self, "as a handler"),
            Edge::FallThrough(from) | Edge::Branch(from) => {
                say!(self, "from {}", wording.notations()[0].offset(from));
            }
        }
    }

    /// Names a row as its author knows it. The rows of a `Builder` and of blocks have no one range.
    pub(super) fn row(&mut self, row: &Entry, wording: Wording) {
        let [this, _] = wording.notations();
        match wording.label(row.target) {
            _ if wording.is_blocks() => {
                return say!(self, "the block entered at {}", int(row.start));
            }
            _ if wording.is_builder() => return say!(self, "the handler at {}", int(row.target)),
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

    pub(crate) fn position(&mut self, position: Position, wording: Wording) {
        match position {
            Position::Inside { start, .. } => {
                say!(self, "inside the instruction at {}", wording.offset(start));
            }
            Position::Outside { code_len } => {
                say!(self, "outside the code, which ends at {}", wording.offset(code_len));
            }
        }
    }
);
