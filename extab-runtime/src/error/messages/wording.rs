//! How the input was given, so that a message names only what its reader has written.

use crate::entry::field::Field;
use crate::error::cause::Item;
use crate::error::code::Origin;
use crate::error::messages::Labels;
use crate::error::notation::Notation;
use crate::error::text::Arg;

/// Where the bad input came from, which decides the names and fixes that a message uses.
///
/// It fits two registers, so the optimiser can see that at run time nothing was written in a macro,
/// and leave the messages for macros out of flash.
#[derive(Clone, Copy)]
pub(crate) struct Wording<'a> {
    pub(super) item: Item,
    pub(super) is_packed: bool,
    pub(super) written: Option<&'a Written<'a>>,
}

/// How the input of a macro was written.
#[derive(Clone, Copy)]
pub(crate) struct Written<'a> {
    /// The row at fault, and the one it conflicts with.
    pub this: Notation,
    pub other: Notation,
    /// For `assemble!`.
    pub labels: Option<&'a Labels<'a>>,
}

impl Written<'_> {
    pub const fn rows(notation: Notation) -> Self {
        Self { this: notation, other: notation, labels: None }
    }

    pub const fn wording(&self) -> Wording<'_> {
        Wording { item: Item::Entry, is_packed: false, written: Some(self) }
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
        cfg!(feature = "alloc") && matches!(self.item, Item::Block)
    }

    pub const fn is_builder(self) -> bool {
        cfg!(feature = "alloc") && matches!(self.item, Item::Handler)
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
        some!(some!(self.written).labels).at(offset)
    }

    pub const fn origin_label(self, origin: &Origin) -> Option<&'static str> {
        some!(some!(self.written).labels).of_origin(origin)
    }

    pub const fn offset(self, offset: u32) -> Arg {
        match self.label(offset) {
            Some(label) => Arg::Labelled(offset, label),
            None => self.notations()[0].offset(offset),
        }
    }

    /// An instruction's length, in the same unit as the offsets of the message.
    pub const fn length(self, len: u32) -> Arg {
        Arg::Int(self.notations()[0].written(Field::Length, len) as i128)
    }
}
