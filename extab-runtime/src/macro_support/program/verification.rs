//! `#![step]`: handing a program to the verifier, with the further checks for code written by hand.

use super::super::cause::MacroCause;
use super::super::plan::Diagnostic;
use super::super::steps::{Reading, check_stack_size};
use super::{Outline, stored_depth};
use crate::entry::Entry;
use crate::error::cause::Item;
use crate::error::code::{CodeCause, CodeError};
use crate::error::messages::{Label, Labels, Written};
use crate::error::notation::Notation;
use crate::error::{Cause, Error};
use crate::verify::dead_code::Dead;
use crate::verify::rows::{Pending, Rows};
use crate::verify::state::Code;

impl Outline {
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
        check!(self.add_functions(&mut code));
        let mut rows = Rows::in_pieces(Item::Region, rows, self.pieces, pending, &mut pending_at);
        let outcome = code.verify(&mut rows);
        let dead = match &outcome {
            Ok(_) => code.first_dead(&rows, Dead::Any),
            // A `try` has no depth if its start is dead, so the dead code may be the true cause.
            Err(error) if lacks_depth(error) => code.first_dead(&rows, Dead::Root),
            Err(_) => None,
        };
        if let Some(at) = dead {
            return Err(self.at_item(MacroCause::Unreachable { at }));
        } else if let Err(error) = outcome {
            rows.drop_pending();
            return Err(self.diagnose(error, rows.list));
        }
        match check_stack_size(&code, self.stack_size) {
            Ok(()) => Ok(code.stack_size as usize),
            Err(cause) => Err(self.at_item(cause)),
        }
    }

    const fn add_functions(&self, code: &mut Code<'_>) -> Result<(), Diagnostic> {
        let (mut id, mut index) = (0, 0);
        while id < self.functions.len() {
            let (label @ (at, _), depth) = self.functions[id];
            let site = self.function_site(id);
            index = match code.find(at, index) {
                Ok(index) => index,
                Err(position) => {
                    let cause = MacroCause::MisplacedFunction { at, position };
                    return Err(Diagnostic { site, ..self.about(Some(label), cause, &[]) });
                }
            };
            if let Some(before) = code.falls_into(index) {
                let cause = MacroCause::FallsIntoFunction { at: before, function: at };
                return Err(self.about(Some(label), cause, &[]));
            }
            if let Err(error) = code.add_entry_point(index, check!(stored_depth(depth, site))) {
                let cause = MacroCause::Code(error);
                return Err(Diagnostic { site, ..self.about(Some(label), cause, &[]) });
            }
            id += 1;
        }
        Ok(())
    }

    /// Marks the `try` that is to blame, and otherwise the instruction.
    const fn diagnose(&self, error: Error, rows: &[Entry]) -> Diagnostic {
        let Cause::Code(in_code) = error.cause else { panic!("only code was verified") };
        let cause = MacroCause::Code(in_code);
        let Some(id) = error.entry() else { return self.about(None, cause, rows) };
        let label = (self.tries[id].target, self.handlers[id]);
        Diagnostic { site: self.try_site(id), ..self.about(Some(label), cause, rows) }
    }

    /// For a cause that names no handler and no function.
    const fn at_item(&self, cause: MacroCause) -> Diagnostic {
        self.about(None, cause, &[])
    }

    /// Marks the instruction. [`Labels`] says what `subject` and `rows` are.
    const fn about(&self, subject: Option<Label>, cause: MacroCause, rows: &[Entry]) -> Diagnostic {
        let labels = Labels { all: self.labels, handlers: self.handlers, rows, subject };
        let written = Written { labels: Some(&labels), ..Written::rows(Notation::Exclusive) };
        Diagnostic {
            site: self.item_site(cause.offset()),
            message: cause.message(written.wording()),
        }
    }
}

const fn lacks_depth(error: &Error) -> bool {
    matches!(error.cause, Cause::Code(CodeError { cause: CodeCause::NoDepth(_), .. }))
}
