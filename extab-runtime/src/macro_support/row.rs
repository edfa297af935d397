//! A row as written, and its conversion to an entry.

use super::problem::Fault;
use crate::entry::Entry;
use crate::entry::field::Field;
use crate::error::notation::Notation;
use crate::format::rules::check_entry;

/// The numbers are wide enough to hold any mistake, and saturate at the ends of `i128`.
#[derive(Clone, Copy)]
pub struct Row {
    /// The row's place in the source, which `#[cfg]` on other rows does not change.
    pub id: usize,
    pub notation: Notation,
    pub start: i128,
    pub end: i128,
    pub target: i128,
    pub depth: i128,
    pub lasti: bool,
}

impl Row {
    pub(super) const fn to_entry(self) -> Result<Entry, Fault> {
        let entry = Entry {
            start: check!(self.stored(Field::Start, self.start)),
            end: check!(self.stored(Field::End, self.end)),
            target: check!(self.stored(Field::Target, self.target)),
            depth: check!(self.stored(Field::Depth, self.depth)),
            lasti: self.lasti,
        };
        match check_entry(&entry) {
            Ok(()) => Ok(entry),
            Err(cause) => Err(Fault::Rule(cause)),
        }
    }

    /// The row in exclusive notation, if it is valid on its own.
    pub const fn as_range_row(self) -> Option<Entry> {
        match self.to_entry() {
            Ok(entry) => Some(entry),
            Err(_) => None,
        }
    }

    const fn stored(&self, field: Field, written: i128) -> Result<u32, Fault> {
        let scale = self.notation.scale(field) as i128;
        if written < 0 {
            Err(Fault::Negative(field, written))
        } else if written >= u32::MAX as i128 {
            Err(Fault::Enormous(field, written))
        } else if written % scale != 0 {
            Err(Fault::Odd(field, written))
        } else {
            Ok((written / scale) as u32 + self.notation.shortfall(field) as u32)
        }
    }
}
