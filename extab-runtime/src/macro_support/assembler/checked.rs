//! `#![step]`: working out each `try`'s depth, verifying, and the rules for code written by hand.

use super::super::read_cause::ReadCause;
use super::super::reader::{Reader, check_stack_size};
use super::super::verified::Diagnostic;
use super::{Listing, Piece, Work, stored_depth};
use crate::entry::Entry;
use crate::entry::field::Field;
use crate::error::code::{CodeCause, CodeError};
use crate::error::text::Arg::Str;
use crate::error::text::{Text, int, say};
use crate::verify::code::{Code, find};
use crate::verify::step::{CASE, REACHED, STOPS, Step};

impl Work<'_> {
    /// Returns the stack size.
    pub(super) const fn verify(&mut self, reader: Reader<'_>) -> Result<usize, Diagnostic> {
        let listing = self.listing;
        let mut code = match reader.finish() {
            Ok(code) => code,
            Err(cause) => return Err(listing.snagged(cause)),
        };
        check!(listing.mark_functions(&mut code));
        if let Err(flaw) = code.flow_from_entry_points() {
            return Err(listing.snagged(ReadCause::CodeError(flaw)));
        }
        // A handler may hold a `try` that comes before it, which then takes another round.
        while check!(self.follow_handlers(&mut code)) {}
        check!(self.check_all_reached(&code));
        check!(self.check_rows());
        self.pack();
        check!(self.check_handlers(&mut code));
        match check_stack_size(&code, listing.bounds().stack_size) {
            Ok(()) => Ok(code.deepest as usize),
            Err(cause) => Err(listing.snagged(cause)),
        }
    }

    /// Follows the handler of each `try` whose depth is known by now. Returns whether to go round
    /// again.
    const fn follow_handlers(&mut self, code: &mut Code<'_>) -> Result<bool, Diagnostic> {
        let (mut followed, mut skipped) = (false, false);
        let (mut piece, mut near) = (0, 0);
        while piece < self.piece_count {
            if !self.pieces[piece].is_followed {
                match self.follow(code, piece, &mut near) {
                    Ok(true) => followed = true,
                    Ok(false) => skipped = true,
                    Err(flaw) => return Err(self.blame(code, flaw, self.pieces[piece].id)),
                }
            }
            piece += 1;
        }
        Ok(followed && skipped)
    }

    const fn follow(
        &mut self,
        code: &mut Code<'_>,
        piece: usize,
        near: &mut usize,
    ) -> Result<bool, CodeError> {
        let Piece { start, end, id, .. } = self.pieces[piece];
        let mut at = check!(code.locate(&self.rows[id], *near));
        *near = at.start;
        if self.listing.tries[id].depth.is_none() {
            let Step { state, depth, .. } = code.steps[at.start];
            if state & REACHED == 0 {
                return Ok(false);
            }
            self.rows[id].depth = depth;
        }
        let entry = self.entry(piece);
        if start != self.rows[id].start || end != self.rows[id].end {
            // An end that is misplaced is an inner block's, which reports it.
            let Ok(inside) = code.locate(&entry, at.start) else { return Ok(false) };
            at = inside;
        }
        self.pieces[piece].is_guarded = check!(code.guard(&entry, at));
        check!(code.flow_from_handler(&entry, at.target));
        self.pieces[piece].is_followed = true;
        Ok(true)
    }

    /// Rule 4 for code that was reached after its handler was followed, and rule 5.
    const fn check_handlers(&self, code: &mut Code<'_>) -> Result<(), Diagnostic> {
        let mut piece = 0;
        while piece < self.piece_count {
            if let Piece { id, is_guarded: false, .. } = self.pieces[piece] {
                let entry = self.entry(piece);
                let Ok(at) = code.locate(&entry, 0) else {
                    panic!("every piece has been followed")
                };
                if let Err(flaw) = code.guard(&entry, at) {
                    return Err(self.blame(code, flaw, id));
                }
            }
            piece += 1;
        }
        let Some(offset) = code.find_cycle() else { return Ok(()) };
        piece = 0;
        while self.pieces[piece].end <= offset {
            piece += 1;
        }
        let flaw = CodeCause::CatchesItself(self.entry(piece)).at(offset);
        Err(self.blame(code, flaw, self.pieces[piece].id))
    }

    /// Marks the `try` with this id if `flaw` blames it, and otherwise the instruction.
    const fn blame(&self, code: &mut Code<'_>, mut flaw: CodeError, id: usize) -> Diagnostic {
        let mut diagnostic = self.listing.snagged(ReadCause::CodeError(flaw));
        if flaw.cause.row().is_some() {
            diagnostic.site = self.listing.try_site(id);
        }
        if let CodeCause::Exposed { handler, .. } = flaw.cause {
            say!(
                diagnostic.message,
                "write `=> {} [{}]`, or begin the `try` before what it pops is pushed",
                Str(self.listing.wording().label(handler.target).unwrap()),
                int(self.greatest_depth(code, id)),
            );
        }
        diagnostic
    }

    /// The most values that every instruction of a `try` leaves alone.
    const fn greatest_depth(&self, code: &mut Code<'_>, id: usize) -> u32 {
        let (mut depth, mut piece) = (self.rows[id].depth, 0);
        while piece < self.piece_count {
            let entry = Entry { depth, ..self.entry(piece) };
            let outcome = match code.locate(&entry, 0) {
                Ok(at) if self.pieces[piece].id == id => code.guard(&entry, at),
                _ => Ok(true),
            };
            match outcome {
                Err(CodeError { cause: CodeCause::Exposed { leaves, .. }, .. }) => depth = leaves,
                _ => piece += 1,
            }
        }
        depth
    }

    /// A handler is dead if its `try` is, so other dead code is named first.
    const fn check_all_reached(&self, code: &Code<'_>) -> Result<(), Diagnostic> {
        let mut steps: &[Step] = if code.unreached > 0 { code.steps } else { return Ok(()) };
        let (mut dead, mut runs_on) = (None, false);
        while let [step, rest @ ..] = steps {
            if step.state & (CASE | REACHED) == 0 && !runs_on {
                let is_handler = self.listing.is_handler(step.place);
                if dead.is_none() || !is_handler {
                    dead = Some(step.place);
                }
                if !is_handler {
                    break;
                }
            }
            if step.state & CASE == 0 {
                runs_on = step.state & STOPS == 0;
            }
            steps = rest;
        }
        let (offset, wording) = (dead.unwrap(), self.listing.wording());
        let mut message = Text::new();
        say!(message, "control never reaches the instruction at {}; ", wording.offset(offset));
        match wording.label(offset) {
            Some(label) => say!(
                message,
                "if a function begins there, write `fn {}:`, and otherwise branch to it or remove it",
                Str(label),
            ),
            None => say!(message, "the one before it never goes on, so remove it or branch to it"),
        }
        Err(Diagnostic { site: self.listing.item_site(offset), message })
    }
}

impl Listing {
    const fn snagged(&self, cause: ReadCause) -> Diagnostic {
        Diagnostic { site: self.item_site(cause.offset()), message: cause.message(self.wording()) }
    }

    const fn is_handler(&self, offset: u32) -> bool {
        let mut id = 0;
        while id < self.tries.len() && self.tries[id].target != offset {
            id += 1;
        }
        id < self.tries.len()
    }

    const fn mark_functions(&self, code: &mut Code<'_>) -> Result<(), Diagnostic> {
        let (wording, mut id, mut index) = (self.wording(), 0, 0);
        while id < self.functions.len() {
            let ((offset, depth), site) = (self.functions[id], self.function_site(id));
            index = match find(code.steps, code.len, offset, index) {
                Ok(index) => index,
                Err(position) => {
                    let mut message = Text::new();
                    say!(message, "the `fn` at {} is ", wording.offset(offset));
                    message.position(position, Field::Target, wording);
                    return Err(Diagnostic { site, message });
                }
            };
            if let Some(before) = runs_into(code.steps, index) {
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
            if let Err(flaw) = code.add_entry_point(index, check!(stored_depth(depth, site))) {
                return Err(Diagnostic { site, ..self.snagged(ReadCause::CodeError(flaw)) });
            }
            id += 1;
        }
        Ok(())
    }
}

/// The offset of the instruction before the one at `index`, if it goes on.
const fn runs_into(steps: &[Step], mut index: usize) -> Option<u32> {
    while index > 0 {
        index -= 1;
        if steps[index].state & CASE == 0 {
            return if steps[index].state & STOPS == 0 { Some(steps[index].place) } else { None };
        }
    }
    None
}
