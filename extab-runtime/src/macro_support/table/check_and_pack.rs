//! Checking and packing all the rows of one table. The macro runs this itself for literal rows,
//! and has const evaluation run it for the rest, so a good row costs as few calls as it can.

use super::super::options::{Kind, Options};
use super::row_error::{RowCause, RowError};
use super::written_row::{LAST_PLAIN_FORM, LASTI_BIT, Numbers, notation, to_entry};
use crate::construct::flatten::{Flatten, Overlap, Scratch};
use crate::entry::Entry;
use crate::error::Cause;
use crate::error::cause::TableCause;
use crate::format::codec::{MAX_ENTRY_LEN, write_entry};
use crate::format::rules::{check_entry, check_order, check_range};

/// Flattening makes fewer than two entries for each row.
pub const fn packed_capacity(rows: usize) -> usize {
    rows.saturating_mul(2 * MAX_ENTRY_LEN)
}

/// The work on one table. Each slice but `packed` has an element for each id.
pub struct Workspace<'a> {
    /// A row that is left out, or makes no entry, stays `NO_ROW`, and every pass steps over it.
    pub entries: &'a mut [Entry],
    pub scratch: &'a mut [Scratch],
    pub errors: RowErrors<'a>,
    pub packed: &'a mut [u8],
}

impl Workspace<'_> {
    /// Notes an error for every bad row, and returns the length of the packed bytes, which are a
    /// table only if there was none.
    ///
    /// The expansion splits a long table into `chunks` of consecutive rows, each a constant of its
    /// own. rustc is slow over one long constant, and on a 16-bit target no array may pass 32 KiB.
    pub const fn check_rows(&mut self, mut chunks: &[&[Numbers]], options: &Options) -> usize {
        while let [rows, later_chunks @ ..] = chunks {
            self.check_each_alone(rows, options);
            chunks = later_chunks;
        }
        match options.kind {
            Kind::Entries => self.pack_as_written(),
            Kind::Regions(overlap) => self.pack_flattened(overlap),
            Kind::Clauses => 0,
        }
    }

    /// Stores each row's entry, and notes the errors that involve no other row.
    const fn check_each_alone(&mut self, mut rows: &[Numbers], options: &Options) {
        let bounds = options.bounds();
        let are_clauses = matches!(options.kind, Kind::Clauses);
        while let [numbers, later_rows @ ..] = rows {
            rows = later_rows;
            let [id, start, end, target, depth] = *numbers;
            let id = id as usize;
            let form = self.errors.forms[id];
            // If any number is negative or too large, so is the bitwise or of all four.
            let all_fit_u32 = matches!(start | end | target | depth, 0..=0xffff_ffff);
            // Most rows need no conversion, and so can do without the calls that `to_entry` makes.
            let entry = if form <= LAST_PLAIN_FORM && all_fit_u32 {
                Entry {
                    start: start as u32,
                    end: end as u32,
                    target: target as u32,
                    depth: depth as u32,
                    lasti: form & LASTI_BIT != 0,
                }
            } else {
                match to_entry(numbers, form) {
                    Ok(entry) => entry,
                    Err(RowCause::Enormous(field, written)) if are_clauses => {
                        self.errors.note(id, RowCause::EnormousClause(field, written), id);
                        continue;
                    }
                    Err(cause) => {
                        self.errors.note(id, cause, id);
                        continue;
                    }
                }
            };
            if let Err(cause) = if are_clauses { check_range(&entry) } else { check_entry(&entry) }
            {
                self.errors.note(id, RowCause::Rule(cause), id);
                continue;
            }
            if let Err(cause) = bounds.check(&entry) {
                self.errors.note(id, RowCause::Rule(cause), id);
            }
            self.entries[id] = entry;
        }
    }

    const fn pack_as_written(&mut self) -> usize {
        let count = self.entries.len();
        let (mut previous, mut furthest, mut furthest_entry) = (0, 0, Entry::EMPTY);
        let (mut id, mut len) = (0, 0);
        while id < count {
            let entry = self.entries[id];
            if entry.start != entry.end {
                if check_order(&furthest_entry, &entry).is_err() {
                    self.check_order(id, previous, furthest);
                }
                if entry.end > furthest_entry.end {
                    (furthest, furthest_entry) = (id, entry);
                }
                previous = id;
                len = write_entry(&entry, self.packed, len);
            }
            id += 1;
        }
        len
    }

    /// Comparing only with the previous row would miss the second row inside a long one. Comparing
    /// only with the furthest would blame all the rows that follow one misplaced row.
    const fn check_order(&mut self, id: usize, previous: usize, furthest: usize) {
        let entries = &*self.entries;
        match (
            check_order(&entries[furthest], &entries[id]),
            check_order(&entries[previous], &entries[id]),
        ) {
            (Err(cause @ (TableCause::Overlap(..) | TableCause::Duplicate(_))), _) => {
                self.errors.note(id, RowCause::Rule(cause), furthest);
            }
            (_, Err(cause)) => self.errors.note(id, RowCause::Rule(cause), previous),
            _ => {}
        }
    }

    const fn pack_flattened(&mut self, overlap: Overlap) -> usize {
        let (mut pieces, mut len) = (Flatten::new(self.entries, overlap, self.scratch), 0);
        while let Some(piece) = pieces.next() {
            match piece {
                Ok(entry) => len = write_entry(&entry, self.packed, len),
                Err(error) => {
                    let (Cause::Table(cause), Some(id)) = (error.cause, error.entry()) else {
                        panic!("flattening names the region at fault");
                    };
                    let other = if let Some(other) = error.other_entry() { other } else { id };
                    self.errors.note(id, RowCause::Rule(cause), other);
                }
            }
        }
        len
    }
}

/// The errors of one table. Each slice has an element for each id.
pub struct RowErrors<'a> {
    pub forms: &'a [u8],
    pub by_id: &'a mut [Option<RowError>],
    pub any: bool,
}

impl RowErrors<'_> {
    /// A row reports one error: its own first, or else its part in another row's. `other` is the row
    /// that it conflicts with, or itself.
    const fn note(&mut self, id: usize, cause: RowCause, other: usize) {
        let Self { forms, by_id, any } = self;
        if let None | Some(RowError { cause: RowCause::Counterpart(_), .. }) = by_id[id] {
            let error =
                RowError { cause, this: notation(forms[id]), other: notation(forms[other]) };
            (by_id[id], *any) = (Some(error), true);
            if let (None, RowCause::Rule(rule)) = (by_id[other], cause) {
                by_id[other] = Some(RowError { cause: RowCause::Counterpart(rule), ..error });
            }
        }
    }
}
