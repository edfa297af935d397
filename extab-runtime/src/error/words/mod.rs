//! The words for each error, shared by `Display`, `defmt` and the macros' compile errors.

/// Defines methods that speak through `say!(self, "template {}", argument)`.
///
/// They become const methods of `Text`. With `defmt` they also become methods of `Wire`, which
/// keeps the templates out of flash.
macro_rules! words {
    ($($(#[$attribute:meta])* $visibility:vis fn $name:ident $parameters:tt $body:block)*) => {
        const _: () = {
            use crate::error::text::{Text, say};
            impl Text {
                $($(#[$attribute])* $visibility const fn $name $parameters $body)*
            }
        };
        #[cfg(feature = "defmt")]
        const _: () = {
            use crate::error::words::wire::{Wire, say};
            impl Wire<'_> {
                $($(#[$attribute])* $visibility fn $name $parameters $body)*
            }
        };
    };
}

#[cfg(feature = "alloc")]
mod builder;
mod code;
mod table;
#[cfg(feature = "defmt")]
mod wire;

use core::fmt;

use crate::error::notation::Notation;
use crate::error::text::{Arg, Text, count};
use crate::error::{Cause, Error};

/// Where the bad input came from, which decides what the way out is.
#[derive(Clone, Copy)]
pub(crate) enum Source {
    Macro,
    /// `assemble!`, whose offsets have these labels.
    Program(&'static [Label]),
    Entries,
    Packed,
}

pub type Label = (u32, &'static str);

#[derive(Clone, Copy)]
pub(crate) struct Wording {
    pub source: Source,
    /// How the entry at fault was written, and how the one it conflicts with was.
    pub this: Notation,
    pub other: Notation,
}

impl Wording {
    pub const fn new(source: Source, notation: Notation) -> Self {
        Self { source, this: notation, other: notation }
    }

    pub const fn is_program(&self) -> bool {
        matches!(self.source, Source::Program(_))
    }

    pub const fn label(&self, offset: u32) -> Option<&'static str> {
        let Source::Program(mut labels) = self.source else { return None };
        while let [(at, name), rest @ ..] = labels {
            if *at == offset {
                return Some(name);
            }
            labels = rest;
        }
        None
    }

    pub const fn offset(&self, offset: u32) -> Arg {
        match self.label(offset) {
            Some(label) => Arg::Labelled(offset, label),
            None => self.this.offset(offset),
        }
    }
}

words!(
    pub(crate) fn error(&mut self, error: &Error) {
        if let Some((item, index)) = error.item {
            say!(self, "{} {}", item.name(), count(index));
            if let Some(other) = error.other {
                say!(self, " (against {} {})", item.name(), count(other));
            }
            if let Some(byte) = error.byte {
                say!(self, ", byte {}", count(byte));
            }
            say!(self, ": ");
        }
        let source = if error.byte.is_some() { Source::Packed } else { Source::Entries };
        self.cause(error.cause, Wording::new(source, Notation::Exclusive));
    }

    pub(crate) fn cause(&mut self, cause: Cause, wording: Wording) {
        match cause {
            Cause::Table(cause) => self.table_cause(cause, wording),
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
        f.write_str(self.message().as_str())
    }
}
