//! The words for each error, shared by `Display`, `defmt` and the macros' compile errors.

/// Defines methods that speak through `say!(self, "template {}", argument)`.
///
/// They become const methods of `Text`. With `defmt` they also become methods of `Wire`, which
/// keeps the templates out of flash.
macro_rules! messages {
    ($($(#[$attribute:meta])* $visibility:vis fn $name:ident $parameters:tt $(-> $answer:ty)? $body:block)*) => {
        const _: () = {
            use crate::error::text::{Text, say};
            impl Text {
                $($(#[$attribute])* $visibility const fn $name $parameters $(-> $answer)? $body)*
            }
        };
        #[cfg(feature = "defmt")]
        const _: () = {
            use crate::error::messages::wire::{Wire, say};
            impl Wire<'_> {
                $($(#[$attribute])* $visibility fn $name $parameters $(-> $answer)? $body)*
            }
        };
    };
}

#[cfg(feature = "alloc")]
mod blocks;
#[cfg(feature = "alloc")]
mod builder;
mod code;
mod depths;
mod table;
#[cfg(feature = "defmt")]
mod wire;

use core::fmt;

#[cfg(feature = "alloc")]
use crate::error::cause::Item;
use crate::error::notation::Notation;
use crate::error::text::{Arg, Text, count};
use crate::error::{Cause, Error};

/// Where the bad input came from, which decides what the way out is.
///
/// It is two words, so the optimiser can see that at run time nothing was written in a macro, and
/// leave the words for that out of flash.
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
    pub(crate) fn error(&mut self, error: &Error) {
        if let (item, Some(index)) = (error.item, error.entry()) {
            say!(self, "{} {}", item.name(), count(index));
            if let Some(other) = error.other_entry() {
                say!(self, " (against {} {})", item.name(), count(other));
            }
            if let Some(byte) = error.byte() {
                say!(self, ", byte {}", count(byte));
            }
            say!(self, ": ");
        }
        let source = match error.item {
            #[cfg(feature = "alloc")]
            Item::Handler => Source::Builder,
            #[cfg(feature = "alloc")]
            Item::Block => Source::Blocks,
            _ if error.byte().is_some() => Source::Packed,
            _ => Source::Entries,
        };
        self.cause(&error.cause, Wording { source, written: None });
    }

    pub(crate) fn cause(&mut self, cause: &Cause, wording: Wording) {
        match cause {
            Cause::Table(cause) => self.table_cause(*cause, wording),
            Cause::Code(error) => self.code_error(error, wording),
        }
    }
);

impl Error {
    pub(crate) const fn message(&self) -> Text {
        let mut text = Text::new();
        text.error(self);
        text
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // `message` would keep a second copy on the stack.
        let mut text = Text::new();
        text.error(self);
        f.write_str(text.as_str())
    }
}
