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
    /// A *region* is an entry that may overlap others. The rules are those of the option `overlap` of
    /// `exception_table!`, except that an empty region is dropped.
    ///
    /// Regions that touch and have the same handler are joined. So a compiler that knows the handler
    /// of each instruction can give one region for each, lay out its basic blocks in any order, and
    /// still get the shortest table:
    ///
    /// ```rust
    /// # use std::ops::Range;
    /// # use extab_runtime::{Entry, Error, Overlap, TableBuf};
    /// /// An instruction's offsets, and the target and depth of its handler if it has one.
    /// type Instruction = (Range<u32>, Option<(u32, u32)>);
    ///
    /// fn table_of(code: &[Instruction]) -> Result<TableBuf, Error> {
    ///     let regions = code.iter().filter_map(|&(Range { start, end }, handler)| {
    ///         handler.map(|(target, depth)| Entry { start, end, target, depth, lasti: false })
    ///     });
    ///     TableBuf::from_regions(regions, Overlap::Innermost)
    /// }
    ///
    /// # fn main() -> Result<(), Error> {
    /// let (outer, inner) = (Some((9, 0)), Some((8, 1)));
    /// let code = [(0..2, outer), (2..3, outer), (3..6, inner), (6..7, outer), (7..8, None)];
    /// assert_eq!(table_of(&code)?.to_string(), "0..3 => 9 [0],\n3..6 => 8 [1],\n6..7 => 9 [0],\n");
    /// # Ok(())
    /// # }
    /// ```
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
