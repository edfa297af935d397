//! The message of each error, shared by `Display`, `defmt` and the macros' compile errors.
//!
//! An error about a table on its own is one line. An error about code has a headline, then notes,
//! then one line of help.

/// Defines methods that write through `say!(self, "template {}", argument)`.
///
/// They become const methods of `Text`. With `defmt` they also become methods of `DefmtWriter`, which
/// keeps the templates out of flash.
macro_rules! messages {
    ($($(#[$attribute:meta])* $visibility:vis fn $name:ident $parameters:tt $body:block)*) => {
        const _: () = {
            use crate::error::text::{Text, say};
            impl Text {
                $($(#[$attribute])* $visibility const fn $name $parameters $body)*
            }
        };
        #[cfg(feature = "defmt")]
        const _: () = {
            use crate::error::messages::via_defmt::{DefmtWriter, say};
            impl DefmtWriter<'_> {
                $($(#[$attribute])* $visibility fn $name $parameters $body)*
            }
        };
    };
}

#[cfg(feature = "alloc")]
mod builder;
mod headlines;
mod help;
mod labels;
mod notes;
mod table;
#[cfg(feature = "defmt")]
mod via_defmt;
mod wording;

use core::fmt;

pub(crate) use labels::{Label, Labels};
pub(crate) use wording::{Wording, Written};

use crate::error::code::CodeError;
use crate::error::text::{Text, count};
use crate::error::{Cause, Error};

messages!(
    /// The one line that `Display` and `defmt` print.
    fn first_line(&mut self, error: &Error) {
        // To begin an error about a path with the number of that path's entry would blame the entry.
        let is_numbered = match &error.cause {
            Cause::Code(CodeError { cause, .. }) => {
                !cause.is_about_paths() || cause.is_shared_handler()
            }
            Cause::Table(_) => true,
        };
        if let (true, Some(index)) = (is_numbered, error.entry()) {
            say!(self, "{} {}", error.item.name(), count(index));
            if let Some(other) = error.other_entry() {
                say!(self, " (against {} {})", error.item.name(), count(other));
            }
            if let Some(byte) = error.byte() {
                say!(self, ", byte {}", count(byte));
            }
            say!(self, ": ");
        }
        match &error.cause {
            Cause::Table(cause) => self.table_cause(*cause, error.wording()),
            Cause::Code(in_code) => self.headline(in_code, error.wording()),
        }
    }
);

impl Text {
    /// The whole message, as a macro reports it: at a row or an instruction, so with no number.
    pub(crate) const fn code_error(&mut self, error: &CodeError, wording: Wording) {
        self.headline(error, wording);
        self.notes(error, wording);
        self.help(&error.cause, wording);
    }

    const fn later_lines(&mut self, error: &Error) {
        if let Cause::Code(in_code) = &error.cause {
            self.notes(in_code, error.wording());
            self.help(&in_code.cause, error.wording());
        }
    }
}

impl Error {
    /// The whole message.
    pub(crate) const fn message(&self) -> Text {
        let mut text = Text::new();
        text.first_line(self);
        text.later_lines(self);
        text
    }

    const fn wording(&self) -> Wording<'static> {
        Wording { item: self.item, is_packed: self.byte().is_some(), written: None }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // `message` would keep a second copy on the stack.
        let mut text = Text::new();
        text.first_line(self);
        // A build with no allocator is most likely firmware, where the notes would cost flash.
        if cfg!(feature = "alloc") && f.alternate() {
            text.later_lines(self);
        }
        f.write_str(text.as_str())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug_message(f, "Error", &self.kind(), self)
    }
}

/// What `unwrap` prints. The message is not escaped, which would join its lines and link Unicode's
/// tables.
pub(crate) fn debug_message(
    f: &mut fmt::Formatter<'_>,
    name: &str,
    kind: &dyn fmt::Debug,
    message: &dyn fmt::Display,
) -> fmt::Result {
    let mut fields = f.debug_struct(name);
    fields.field("kind", kind);
    if cfg!(feature = "alloc") {
        fields.field("message", &format_args!("\"{message:#}\"")).finish()
    } else {
        // There are no notes to ask for, and the `#` alone would cost flash.
        fields.field("message", &format_args!("\"{message}\"")).finish()
    }
}
