//! Making a table on the heap.

use alloc::vec;
use alloc::vec::Vec;

use crate::construct::flatten::{Flatten, Overlap, Scratch};
use crate::construct::pack::Sequence;
use crate::entry::Entry;
use crate::error::Error;
use crate::error::cause::Item;
use crate::table::buf::TableBuf;

impl TableBuf {
    /// Packs entries that are sorted and do not overlap.
    ///
    /// # Errors
    ///
    /// Fails at the first entry that is empty, reversed, too large for the format, out of order or
    /// overlapping.
    pub fn from_entries(entries: impl IntoIterator<Item = Entry>) -> Result<Self, Error> {
        Self::from_numbered(Item::Entry, entries.into_iter().zip(0..))
    }

    /// Each entry comes with the number of the `item` that an error is to name.
    pub(crate) fn from_numbered(
        item: Item,
        entries: impl Iterator<Item = (Entry, usize)>,
    ) -> Result<Self, Error> {
        let (mut table, mut sequence) = (Self::default(), Sequence::new());
        for (entry, index) in entries {
            sequence.admit(&entry, item, index)?;
            table.push(&entry);
        }
        Ok(table)
    }

    /// Flattens regions that may overlap, as [`Table::from_regions_in`](crate::Table::from_regions_in) does.
    ///
    /// # Errors
    ///
    /// Fails if a region is reversed, is too large for the format, or breaks the rules of `overlap`.
    pub fn from_regions(
        regions: impl IntoIterator<Item = Entry>,
        overlap: Overlap,
    ) -> Result<Self, Error> {
        let regions: Vec<Entry> = regions.into_iter().collect();
        let mut scratch = vec![Scratch::new(); regions.len()];
        let mut pieces = Flatten::new(&regions, overlap, &mut scratch);
        let mut table = Self::default();
        while let Some(piece) = pieces.next() {
            table.push(&piece?);
        }
        Ok(table)
    }
}
