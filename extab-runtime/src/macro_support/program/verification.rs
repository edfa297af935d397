//! `#![step]`: handing a program to the verifier, and wording its answer for code written by hand.

use super::super::plan::Diagnostic;
use super::super::steps::read_cause::ReadCause;
use super::super::steps::reader::{Reading, check_stack_size};
use super::{Listing, stored_depth};
use crate::entry::Entry;
use crate::error::cause::Item;
use crate::error::code::{CodeCause::NoDepth, CodeError};
use crate::error::text::{Text, say};
use crate::error::{Cause, Error};
use crate::verify::layout::Code;
use crate::verify::rows::{Pending, Rows};

impl Listing {
    /// Gives each pending row its depth, and returns the stack size.
    pub(super) const fn verify<const ROOM: usize>(
        &self,
        reading: &Reading<ROOM>,
        rows: &mut [Entry],
        pending: &mut [Option<Pending>],
    ) -> Result<usize, Diagnostic> {
        // Not a tuple, which on a 16-bit target would be too big.
        let mut steps = *reading.steps;
        let mut pending_at = [None; ROOM];
        let mut code = match reading.outcome.code(&mut steps) {
            Ok(code) => code,
            Err(cause) => return Err(self.at_item(cause)),
        };
        check!(self.mark_functions(&mut code));
        let mut rows = Rows::in_pieces(Item::Region, rows, self.pieces, pending, &mut pending_at);
        let outcome = code.verify(&mut rows);
        let dead = match outcome {
            Ok(_) => code.first_dead(&rows, false),
            // A `try` has no depth if its start is dead, so the dead code may be the true cause.
            Err(Error { cause: Cause::Code(CodeError { cause: NoDepth(_), .. }), .. }) => {
                code.first_dead(&rows, true)
            }
            Err(_) => None,
        };
        if let Some(offset) = dead {
            return Err(self.dead_code(offset));
        } else if let Err(error) = outcome {
            return Err(self.diagnose(error));
        }
        match check_stack_size(&code, self.stack_size) {
            Ok(()) => Ok(code.stack_size as usize),
            Err(cause) => Err(self.at_item(cause)),
        }
    }

    const fn mark_functions(&self, code: &mut Code<'_>) -> Result<(), Diagnostic> {
        let written = self.written();
        let (wording, mut id, mut index) = (written.wording(), 0, 0);
        while id < self.functions.len() {
            let ((offset, depth), site) = (self.functions[id], self.function_site(id));
            index = match code.find(offset, index) {
                Ok(index) => index,
                Err(position) => {
                    let mut message = Text::new();
                    say!(message, "the `fn` at {} is ", wording.offset(offset));
                    message.position(position, wording);
                    message.push_str(
                        "\n  help: usual causes: a `fn` with no code, missing operands, a wrong length \
                         in a step",
                    );
                    return Err(Diagnostic { site, message });
                }
            };
            if let Some(before) = code.falls_into(index) {
                let mut message = Text::new();
                say!(
                    message,
                    "the instruction at {} falls into the function at {}\n  \
                     help: usual causes: no return before the `fn`, a step that lacks `stop`",
                    wording.offset(before),
                    wording.offset(offset),
                );
                return Err(Diagnostic { site: self.item_site(before), message });
            }
            if let Err(error) = code.add_entry_point(index, check!(stored_depth(depth, site))) {
                return Err(Diagnostic { site, ..self.at_item(ReadCause::Code(error)) });
            }
            id += 1;
        }
        Ok(())
    }

    /// Marks the `try` that is to blame, and otherwise the instruction.
    const fn diagnose(&self, error: Error) -> Diagnostic {
        let Cause::Code(in_code) = error.cause else { panic!("only code was verified") };
        let diagnostic = self.at_item(ReadCause::Code(in_code));
        match error.entry() {
            Some(id) => Diagnostic { site: self.try_site(id), ..diagnostic },
            None => diagnostic,
        }
    }

    const fn dead_code(&self, offset: u32) -> Diagnostic {
        let mut message = Text::new();
        say!(
            message,
            "the instruction at {} is unreachable\n  \
             help: usual causes: a function whose label lacks `fn`, a missing or wrong jump, code \
             that is left over",
            self.written().wording().offset(offset),
        );
        Diagnostic { site: self.item_site(offset), message }
    }

    const fn at_item(&self, cause: ReadCause) -> Diagnostic {
        Diagnostic {
            site: self.item_site(cause.offset()),
            message: cause.message(self.written().wording()),
        }
    }
}
