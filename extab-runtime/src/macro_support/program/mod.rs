//! What the expansion of `assemble!` hands to const evaluation: from `try` blocks to a table.

pub(super) mod splice;
mod verification;

use super::options::{Kind, Options};
use super::plan::{Diagnostic, Plan};
use super::steps::Reading;
use super::table::row_error::{RowCause, RowError};
use super::table::written_row::stored;
use crate::construct::pieces::{Joined, Piece};
use crate::entry::Entry;
use crate::entry::field::Field;
use crate::error::messages::Label;
use crate::error::notation::Notation;
use crate::error::text::Text;
use crate::format::codec::write_entry;
use crate::format::rules::check_entry;
use crate::program::Program;
use crate::table::Table;
use crate::verify::rows::{PENDING, Pending};

pub const EMPTY_TRY: &str =
    "this `try` is empty, so its handler can never run; put code in it, or remove it";
pub const COVERED_TRY: &str = "the `try` blocks inside this one cover all of it, so its handler can \
    never run; to catch what their handlers raise, put those handlers inside it";

/// A program, less its code.
///
/// Its sites, which an error can mark, are numbered: the items, the `try` blocks, the functions.
pub struct Outline {
    pub item_count: usize,
    /// Where each item begins, and then where the last ends. Empty if each has length 1.
    pub offsets: &'static [u32],
    /// An inner one comes before those around it.
    pub tries: &'static [Try],
    /// The stretches of code that each have one innermost `try`, in order.
    pub pieces: &'static [Piece],
    /// The label that each `try` names.
    pub handlers: &'static [&'static str],
    /// The label of each `fn`, and its stack depth there.
    pub functions: &'static [(Label, i128)],
    pub labels: &'static [Label],
    pub stack_size: i128,
}

pub struct Try {
    pub start: u32,
    pub end: u32,
    pub target: u32,
    pub depth: Option<i128>,
    pub lasti: bool,
}

impl<const CAPACITY: usize> Plan<0, CAPACITY> {
    /// `rows` is working space, with one element for each `try`.
    pub const fn of_program<const TRIES: usize, const ROOM: usize>(
        outline: &Outline,
        mut rows: [Entry; TRIES],
        reading: Option<Reading<ROOM>>,
    ) -> Self {
        let stack_size = match outline.assemble(&mut rows, &mut [None; TRIES], reading) {
            Ok(stack_size) => stack_size,
            Err(diagnostic) => return Self::Refused(diagnostic),
        };
        let mut bytes = [0; CAPACITY];
        let (mut entries, mut len) = (Joined::new(outline.pieces, &rows), 0);
        while let Some((entry, _)) = entries.next_entry() {
            len = write_entry(&entry, &mut bytes, len);
        }
        Self::Packed { bytes, len, stack_size }
    }

    pub const fn program<T>(&self, code: &'static [T], packed: &'static [u8]) -> Program<T> {
        let stack_size =
            if let Self::Packed { stack_size, .. } = self { *stack_size } else { None };
        Program { code, handlers: Table::from_trusted_bytes(packed), stack_size }
    }
}

impl Outline {
    /// Fills in a row for each `try`, and returns the stack size if there are steps to find it from.
    const fn assemble<const ROOM: usize>(
        &self,
        rows: &mut [Entry],
        pending: &mut [Option<Pending>],
        reading: Option<Reading<ROOM>>,
    ) -> Result<Option<usize>, Diagnostic> {
        check!(self.read_rows(rows, pending));
        let stack_size = match &reading {
            Some(reading) => Some(check!(self.verify(reading, rows, pending))),
            None => None,
        };
        let code_len = if let [.., end] = self.offsets { *end } else { self.item_count as u32 };
        let options = Options {
            code_len: code_len as i128,
            stack_size: self.stack_size,
            kind: Kind::Entries,
        };
        let (bounds, mut id) = (options.for_rows(&reading).bounds(), 0);
        while id < rows.len() {
            if let (Err(cause), _) | (_, Err(cause)) =
                (check_entry(&rows[id]), bounds.check(&rows[id]))
            {
                return Err(in_row(RowCause::Rule(cause), self.try_site(id)));
            }
            id += 1;
        }
        Ok(stack_size)
    }

    const fn read_rows(
        &self,
        rows: &mut [Entry],
        pending: &mut [Option<Pending>],
    ) -> Result<(), Diagnostic> {
        let mut pieces = self.pieces;
        while let [piece, rest @ ..] = pieces {
            if piece.start != piece.end {
                let Try { start, end, target, lasti, .. } = self.tries[piece.row];
                rows[piece.row] = Entry { start, end, target, depth: 0, lasti };
            }
            pieces = rest;
        }
        let (count, mut id) = (rows.len(), 0);
        while id < count {
            let Try { start, end, depth, .. } = self.tries[id];
            // Only now is it known which splices are empty.
            if rows[id].is_empty() {
                let mut message = Text::new();
                message.push_str(if start == end { EMPTY_TRY } else { COVERED_TRY });
                return Err(Diagnostic { site: self.try_site(id), message });
            }
            match depth {
                Some(written) => rows[id].depth = check!(stored_depth(written, self.try_site(id))),
                None => pending[id] = PENDING,
            }
            id += 1;
        }
        Ok(())
    }

    /// The item that holds `offset`, or else the last.
    const fn item_site(&self, offset: u32) -> usize {
        let mut item = if self.offsets.is_empty() { offset as usize } else { 0 };
        while item + 1 < self.offsets.len() && self.offsets[item + 1] <= offset {
            item += 1;
        }
        if item < self.item_count { item } else { self.item_count - 1 }
    }

    const fn try_site(&self, id: usize) -> usize {
        self.item_count + id
    }

    const fn function_site(&self, id: usize) -> usize {
        self.try_site(self.tries.len()) + id
    }
}

const fn stored_depth(written: i128, site: usize) -> Result<u32, Diagnostic> {
    match stored(Field::Depth, written, Notation::Exclusive) {
        Ok(depth) => Ok(depth),
        Err(cause) => Err(in_row(cause, site)),
    }
}

const fn in_row(cause: RowCause, site: usize) -> Diagnostic {
    Diagnostic { site, message: RowError::new(cause, Notation::Exclusive).message() }
}
