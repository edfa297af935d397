//! The message of each error, shared by `Display`, `defmt` and the macros' compile errors.
//!
//! An error about a table on its own is one line. An error about code has a headline, then notes,
//! then one line of help.

/// Defines methods that write through `say!(self, "template {}", argument)`.
///
/// They become const methods of `Text`. With `defmt` they also become methods of `Wire`, which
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
            use crate::error::messages::wire::{Wire, say};
            impl Wire<'_> {
                $($(#[$attribute])* $visibility fn $name $parameters $body)*
            }
        };
    };
}

#[cfg(feature = "alloc")]
mod builder;
mod headlines;
mod help;
mod notes;
mod table;
#[cfg(feature = "defmt")]
mod wire;

use core::fmt;

#[cfg(feature = "alloc")]
use crate::error::cause::{Item, TableCause};
use crate::error::code::CodeError;
use crate::error::notation::Notation;
use crate::error::text::{Arg, Text, count};
use crate::error::{Cause, Error};

/// Where the bad input came from, which decides the names and fixes that a message uses.
///
/// It fits two registers, so the optimiser can see that at run time nothing was written in a macro,
/// and leave the messages for macros out of flash.
#[derive(Clone, Copy)]
pub(crate) struct Wording<'a> {
    pub source: Source,
    written: Option<&'a Written>,
}

#[derive(Clone, Copy)]
pub(crate) enum Source {
    Entries,
    Packed,
    #[cfg(feature = "alloc")]
    Builder,
    #[cfg(feature = "alloc")]
    Blocks,
}

/// How the input of a macro was written.
#[derive(Clone, Copy)]
pub(crate) struct Written {
    /// The row at fault, and the one it conflicts with.
    pub this: Notation,
    pub other: Notation,
    /// For `assemble!`.
    pub labels: Option<&'static [Label]>,
}

pub type Label = (u32, &'static str);

impl Written {
    pub const fn rows(notation: Notation) -> Self {
        Self { this: notation, other: notation, labels: None }
    }

    pub const fn wording(&self) -> Wording<'_> {
        Wording { source: Source::Entries, written: Some(self) }
    }
}

impl Wording<'_> {
    pub const fn is_macro(self) -> bool {
        self.written.is_some()
    }

    pub const fn is_program(self) -> bool {
        matches!(self.written, Some(Written { labels: Some(_), .. }))
    }

    pub const fn is_blocks(self) -> bool {
        match self.source {
            #[cfg(feature = "alloc")]
            Source::Blocks => true,
            _ => false,
        }
    }

    pub const fn is_builder(self) -> bool {
        match self.source {
            #[cfg(feature = "alloc")]
            Source::Builder => true,
            _ => false,
        }
    }

    /// Whether the rows' offsets were given as numbers, and not by labels or by a compiler's calls.
    pub const fn has_written_offsets(self) -> bool {
        !(self.is_program() || self.is_blocks() || self.is_builder())
    }

    pub const fn notations(self) -> [Notation; 2] {
        match self.written {
            Some(written) => [written.this, written.other],
            None => [Notation::Exclusive; 2],
        }
    }

    /// What the user calls a stretch of code that has a handler.
    pub const fn range_word(self) -> Arg {
        Arg::Str(match (self.is_program(), self.is_blocks()) {
            (true, _) => "`try`",
            (_, true) => "block",
            _ => "range",
        })
    }

    pub const fn label(self, offset: u32) -> Option<&'static str> {
        let mut labels = some!(some!(self.written).labels);
        while let [(at, name), rest @ ..] = labels {
            if *at == offset {
                return Some(name);
            }
            labels = rest;
        }
        None
    }

    pub const fn offset(self, offset: u32) -> Arg {
        match self.label(offset) {
            Some(label) => Arg::Labelled(offset, label),
            None => self.notations()[0].offset(offset),
        }
    }
}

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
        match &error.cause {
            Cause::Code(in_code) => {
                self.notes(in_code, error.wording());
                self.help(&in_code.cause, error.wording());
            }
            #[cfg(feature = "alloc")]
            Cause::Table(TableCause::Builder(cause)) => self.builder_help(*cause),
            Cause::Table(_) => {}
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
        let source = match self.item {
            #[cfg(feature = "alloc")]
            Item::Handler => Source::Builder,
            #[cfg(feature = "alloc")]
            Item::Block => Source::Blocks,
            _ if self.byte().is_some() => Source::Packed,
            _ => Source::Entries,
        };
        Wording { source, written: None }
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

/// What `unwrap` prints. No headline needs escaping, which would link Unicode's tables.
pub(crate) fn debug_message(
    f: &mut fmt::Formatter<'_>,
    name: &str,
    kind: &dyn fmt::Debug,
    headline: &dyn fmt::Display,
) -> fmt::Result {
    let mut fields = f.debug_struct(name);
    fields.field("kind", kind).field("message", &format_args!("\"{headline}\"")).finish()
}
