//! `#![step]`: handing a program to the verifier, and wording its answer for code written by hand.

use super::super::diagnostic::Diagnostic;
use super::super::read_cause::ReadCause;
use super::super::reader::{Reading, check_stack_size};
use super::{Listing, stored_depth};
use crate::entry::Entry;
use crate::entry::field::Field;
use crate::error::cause::Item;
use crate::error::code::CodeCause;
use crate::error::text::Arg::Str;
use crate::error::text::{Text, int, say};
use crate::error::{Cause, Error};
use crate::verify::code::Code;
use crate::verify::rows::{Rows, Wait};

impl Listing {
    /// Gives each row that has a wait its depth, and returns the stack size.
    pub(super) const fn verify<const ROOM: usize>(
        &self,
        reading: &Reading<ROOM>,
        rows: &mut [Entry],
        waits: &mut [Option<Wait>],
    ) -> Result<usize, Diagnostic> {
        let (mut steps, mut waiting) = (*reading.steps, [None; ROOM]);
        let mut code = match reading.outcome.code(&mut steps) {
            Ok(code) => code,
            Err(cause) => return Err(self.at_item(cause)),
        };
        check!(self.mark_functions(&mut code));
        let mut rows = Rows::in_pieces(Item::Region, rows, self.pieces, waits, &mut waiting);
        if let Err(error) = code.verify(&mut rows) {
            return Err(self.diagnose(error, &code, &mut rows));
        }
        if let Some(dead) = code.first_dead(&rows) {
            return Err(self.dead_code(code.offset(dead)));
        }
        match check_stack_size(&code, self.stack_size) {
            Ok(()) => Ok(code.stack_size as usize),
            Err(cause) => Err(self.at_item(cause)),
        }
    }

    const fn mark_functions(&self, code: &mut Code<'_>) -> Result<(), Diagnostic> {
        let (wording, mut id, mut index) = (self.wording(), 0, 0);
        while id < self.functions.len() {
            let ((offset, depth), site) = (self.functions[id], self.function_site(id));
            index = match code.find(offset, index) {
                Ok(index) => index,
                Err(position) => {
                    let mut message = Text::new();
                    say!(message, "the `fn` at {} is ", wording.offset(offset));
                    message.position(position, Field::Target, wording);
                    return Err(Diagnostic { site, message });
                }
            };
            if let Some(before) = code.runs_into(index) {
                let mut message = Text::new();
                say!(
                    message,
                    "the instruction at {} runs on into the function at {}; end the code before a \
                     `fn` with a return or a jump",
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
    const fn diagnose(
        &self,
        error: Error,
        code: &Code<'_>,
        rows: &mut Rows<'_, false>,
    ) -> Diagnostic {
        let Cause::Code(in_code) = error.cause else { panic!("only code was verified") };
        let mut diagnostic = self.at_item(ReadCause::Code(in_code));
        let Some(id) = error.entry() else { return diagnostic };
        if let CodeCause::Exposed { handler, .. } = in_code.cause {
            say!(
                diagnostic.message,
                "write `=> {} [{}]`, or begin the `try` before what it pops is pushed",
                Str(self.wording().label(handler.target).unwrap()),
                int(code.most_kept(rows, id)),
            );
        }
        Diagnostic { site: self.try_site(id), ..diagnostic }
    }

    const fn dead_code(&self, offset: u32) -> Diagnostic {
        let (mut message, wording) = (Text::new(), self.wording());
        say!(message, "control never reaches the instruction at {}; ", wording.offset(offset));
        match wording.label(offset) {
            Some(label) => say!(
                message,
                "if a function begins there, write `fn {}:`, and otherwise branch to it or remove it",
                Str(label),
            ),
            None => say!(message, "the one before it never goes on, so remove it or branch to it"),
        }
        Diagnostic { site: self.item_site(offset), message }
    }

    const fn at_item(&self, cause: ReadCause) -> Diagnostic {
        Diagnostic { site: self.item_site(cause.offset()), message: cause.message(self.wording()) }
    }
}
