//! A table that owns its bytes.

use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use crate::codec::{MAX_ENTRY_LEN, write_entry};
use crate::flatten::Flatten;
use crate::pack::Sequence;
use crate::{Entry, Error, Overlap, Scratch, Table};

/// A table built at run time, which owns its bytes. Needs the feature `alloc`.
///
/// ```
/// # use extab_runtime::{Entry, TableBuf};
/// let entry = Entry { start: 20, end: 28, target: 100, depth: 3, lasti: false };
/// let table = TableBuf::from_entries([entry])?;
/// assert_eq!(table.as_table().lookup(27), Some(entry));
/// assert_eq!(table.into_bytes(), [148, 8, 65, 36, 6]);
/// # Ok::<(), extab_runtime::Error>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct TableBuf {
    bytes: Vec<u8>,
}

impl TableBuf {
    /// Packs sorted entries as they are.
    ///
    /// # Errors
    ///
    /// The first entry that is empty, reversed, too large for the format, out of order or
    /// overlapping.
    pub fn from_entries(entries: impl IntoIterator<Item = Entry>) -> Result<Self, Error> {
        let mut table = Self::default();
        let mut sequence = Sequence::new();
        for entry in entries {
            sequence.admit(&entry)?;
            table.push(&entry);
        }
        Ok(table)
    }

    /// Flattens regions that may overlap, as [`Table::from_regions_in`] does.
    ///
    /// # Errors
    ///
    /// A region that is reversed, too large for the format or against the rules of `overlap`.
    pub fn from_regions(
        regions: impl IntoIterator<Item = Entry>,
        overlap: Overlap,
    ) -> Result<Self, Error> {
        let regions: Vec<Entry> = regions.into_iter().collect();
        let mut scratch = vec![Scratch::new(); regions.len()];
        let mut pieces = Flatten::new(&regions, overlap, &mut scratch)?;
        let mut table = Self::default();
        while let Some(piece) = pieces.next() {
            table.push(&piece?);
        }
        Ok(table)
    }

    /// Borrows the table, in O(1), to search or print it.
    #[inline]
    #[must_use]
    pub fn as_table(&self) -> Table<'_> {
        Table::from_trusted_bytes(&self.bytes)
    }

    /// Gives up the packed bytes, for a VM that keeps them in its own code object.
    #[must_use]
    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    /// Appends an entry that has passed the rules.
    pub(crate) fn push(&mut self, entry: &Entry) {
        let mut packed = [0; MAX_ENTRY_LEN];
        let len = write_entry(entry, &mut packed, 0);
        self.bytes.extend_from_slice(&packed[..len]);
    }
}

impl fmt::Debug for TableBuf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_table().fmt(f)
    }
}
