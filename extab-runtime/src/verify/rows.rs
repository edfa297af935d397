//! What the code is checked against. A *row* names a handler, with a depth that is given or inferred.
//! A *piece* is a stretch of code that one row covers.

use core::num::NonZeroU32;

use super::overlaps::{Overlaps, Rank};
use crate::construct::pieces::Piece;
use crate::entry::Entry;
use crate::error::Error;
use crate::error::cause::Item;
use crate::error::code::CodeError;
use crate::table::Table;
use crate::table::entries::Entries;

/// Rows that are `PACKED` are a table's entries, and take no space. The others are in a list. That
/// is a parameter, so that `verify_in` links nothing that a list needs.
pub(crate) struct Rows<'a, const PACKED: bool> {
    pub item: Item,
    table: Table<'a>,
    /// An empty row is left out.
    pub list: &'a mut [Entry],
    /// The pieces of a list are given, or else cut from rows that may overlap.
    pub pieces: &'a [Piece],
    pub(super) overlaps: Option<Overlaps<'a>>,
    /// One for each row, or none at all.
    pending: &'a mut [Option<Pending>],
    /// For each step, the first of the pending rows that take their depth from it.
    pending_at: &'a mut [Option<RowId>],
}

/// The index of a row, in four bytes even as an `Option`, since there may be one for each step.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct RowId(NonZeroU32);

impl RowId {
    #[inline]
    pub const fn new(row: usize) -> Self {
        Self(NonZeroU32::MIN.saturating_add(row as u32))
    }

    #[inline]
    pub const fn get(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// Marks a row whose depth is inferred, until execution reaches the start of the row.
#[derive(Clone, Copy)]
pub(crate) struct Pending {
    /// Another row that takes its depth from the same instruction.
    next: Option<RowId>,
}

pub(crate) const PENDING: Option<Pending> = Some(Pending { next: None });

/// How far a pass over the rows, or over the pieces, has come.
pub(super) struct Cursor<'a> {
    entries: Entries<'a>,
    index: usize,
}

impl<'a> Rows<'a, true> {
    /// The table is valid.
    pub const fn packed(table: Table<'a>) -> Self {
        Self { table, ..Self::listed(Item::Entry, &mut []) }
    }
}

impl<'a> Rows<'a, false> {
    /// `pending_at` is all `None`, and has an element for each step.
    pub const fn in_pieces(
        item: Item,
        list: &'a mut [Entry],
        pieces: &'a [Piece],
        pending: &'a mut [Option<Pending>],
        pending_at: &'a mut [Option<RowId>],
    ) -> Self {
        Self { pieces, pending, pending_at, ..Self::listed(item, list) }
    }

    /// Empties the rows whose start was never reached.
    pub const fn drop_pending(&mut self) {
        let mut row = 0;
        while row < self.pending.len() {
            if self.pending[row].is_some() {
                self.list[row] = Entry::EMPTY;
            }
            row += 1;
        }
    }

    pub const fn overlapping(item: Item, list: &'a mut [Entry], overlaps: Overlaps<'a>) -> Self {
        Self { overlaps: Some(overlaps), ..Self::listed(item, list) }
    }
}

impl<'a, const PACKED: bool> Rows<'a, PACKED> {
    const fn listed(item: Item, list: &'a mut [Entry]) -> Self {
        let table = Table::from_trusted_bytes(&[]);
        Self {
            item,
            table,
            list,
            pieces: &[],
            overlaps: None,
            pending: &mut [],
            pending_at: &mut [],
        }
    }

    pub(super) const fn cursor(&self) -> Cursor<'a> {
        Cursor { entries: self.table.entries(), index: 0 }
    }

    /// The next row, with its index.
    #[inline]
    pub(super) const fn next_row(&self, cursor: &mut Cursor<'_>) -> Option<(usize, Entry)> {
        loop {
            let row = match PACKED {
                true => some!(cursor.entries.next_entry()),
                false if cursor.index < self.list.len() => self.list[cursor.index],
                false => return None,
            };
            cursor.index += 1;
            if row.start != row.end {
                return Some((cursor.index - 1, row));
            }
        }
    }

    /// The next piece in the order of the code, with the index of its row. Where rows overlap, that
    /// is the best by their present rank.
    #[inline]
    pub(super) const fn next_piece(&mut self, cursor: &mut Cursor<'_>) -> Option<(usize, Entry)> {
        if PACKED {
            return self.next_row(cursor);
        }
        loop {
            let Piece { start, end, row } = match &mut self.overlaps {
                Some(overlaps) => some!(overlaps.next_piece(self.list)),
                None if cursor.index < self.pieces.len() => self.pieces[cursor.index],
                None => return None,
            };
            cursor.index += 1;
            if start != end {
                return Some((row, Entry { start, end, ..self.list[row] }));
            }
        }
    }

    pub(super) const fn may_overlap(&self) -> bool {
        !PACKED && self.overlaps.is_some()
    }

    pub(super) const fn rank(&mut self, rank: Rank) {
        if let (false, Some(overlaps)) = (PACKED, &mut self.overlaps) {
            overlaps.rank(self.list, rank);
        }
    }

    /// The row by which a walk leaves the instruction at `offset`.
    pub(super) const fn covering(&mut self, offset: u32) -> Option<(usize, Entry)> {
        if let (false, Some(overlaps)) = (PACKED, &self.overlaps) {
            let (_, row) = some!(overlaps.covering(self.list, offset));
            return Some((row, self.list[row]));
        }
        let mut cursor = self.cursor();
        loop {
            let (row, piece) = some!(self.next_piece(&mut cursor));
            if piece.covers(offset) {
                return Some((row, if PACKED { piece } else { self.list[row] }));
            }
        }
    }

    pub(super) const fn infers_depths(&self) -> bool {
        !PACKED && !self.pending.is_empty()
    }

    #[inline]
    pub const fn is_pending(&self, row: usize) -> bool {
        !PACKED && row < self.pending.len() && self.pending[row].is_some()
    }

    /// Notes that `row` takes its depth from the instruction at `index`.
    pub(super) const fn defer(&mut self, row: usize, index: usize) {
        self.pending[row] = Some(Pending { next: self.pending_at[index].replace(RowId::new(row)) });
    }

    /// Returns a row that takes its depth from the instruction at `index`, and ends its wait.
    pub(super) const fn resume(&mut self, index: usize) -> Option<usize> {
        let row = some!(self.pending_at[index]).get();
        let Some(Pending { next }) = self.pending[row].take() else {
            impossible!("a row waits for a depth that it has");
            return None;
        };
        self.pending_at[index] = next;
        Some(row)
    }

    pub(super) const fn blame(&self, row: usize, error: CodeError) -> Error {
        Error::in_row(self.item, row, error)
    }
}
