//! Making a table in the caller's buffer.

use crate::construct::flatten::{Flatten, Overlap, Scratch};
use crate::entry::Entry;
use crate::error::Error;
use crate::error::cause::{Item, TableCause};
use crate::format::codec::{MAX_ENTRY_LEN, write_entry};
use crate::format::rules::{check_entry, check_order};
use crate::table::Table;

impl<'a> Table<'a> {
    /// The most bytes that one entry takes, which is 20. A buffer of this many for each entry is always
    /// enough, or twice this many for [`from_regions_in`](Self::from_regions_in).
    pub const MAX_ENTRY_LEN: usize = MAX_ENTRY_LEN;

    /// Packs entries that are sorted and do not overlap into the front of `buffer`.
    ///
    /// ```
    /// # use extab_runtime::{Entry, Table};
    /// let entry = Entry { start: 20, end: 28, target: 100, depth: 3, lasti: false };
    /// let mut buffer = [0; Table::MAX_ENTRY_LEN];
    /// let table = Table::from_entries_in(&[entry], &mut buffer)?;
    /// assert_eq!(table.as_bytes(), [148, 8, 65, 36, 6]);
    /// # Ok::<(), extab_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails at the first entry that is empty, reversed, too large for the format, out of order or
    /// overlapping. It also fails if `buffer` is too short, and the message gives the length needed.
    pub const fn from_entries_in(
        mut entries: &[Entry],
        buffer: &'a mut [u8],
    ) -> Result<Self, Error> {
        let mut sequence = Sequence::new();
        let (mut index, mut len) = (0, 0);
        while let [entry, rest @ ..] = entries {
            check!(sequence.admit(entry, Item::Entry, index));
            len = write_entry(entry, buffer, len);
            (entries, index) = (rest, index + 1);
        }
        Self::from_written(buffer, len)
    }

    /// Flattens regions, which are entries that may overlap, into a table at the front of `buffer`.
    /// It takes O(n log n) time, and one [`Scratch`] for each region as working space.
    ///
    /// Empty regions are dropped. Pieces that touch are joined if their target, depth and lasti
    /// agree.
    ///
    /// ```
    /// # use extab_runtime::{Entry, Overlap, Scratch, Table};
    /// let outer = Entry { start: 0, end: 8, target: 20, depth: 0, lasti: false };
    /// let inner = Entry { start: 2, end: 4, target: 30, depth: 1, lasti: false };
    /// let mut scratch = [Scratch::new(); 2];
    /// let mut buffer = [0; 2 * 2 * Table::MAX_ENTRY_LEN];
    /// let table = Table::from_regions_in(&[outer, inner], Overlap::Innermost, &mut scratch, &mut buffer)?;
    /// assert_eq!(table.to_string(), "0..2 => 20 [0],\n2..4 => 30 [1],\n4..8 => 20 [0],\n");
    /// # Ok::<(), extab_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if a region is reversed, is too large for the format, or breaks the rules of `overlap`.
    /// It also fails if `scratch` or `buffer` is too short, and the message gives the length needed.
    pub const fn from_regions_in(
        regions: &[Entry],
        overlap: Overlap,
        scratch: &mut [Scratch],
        buffer: &'a mut [u8],
    ) -> Result<Self, Error> {
        if scratch.len() < regions.len() {
            let (needed, len) = (regions.len(), scratch.len());
            return Err(Error::new(TableCause::ScratchTooSmall { needed, len }));
        }
        let mut pieces = Flatten::new(regions, overlap, scratch);
        let mut len = 0;
        while let Some(piece) = pieces.next() {
            len = write_entry(&check!(piece), buffer, len);
        }
        Self::from_written(buffer, len)
    }

    const fn from_written(buffer: &'a [u8], len: usize) -> Result<Self, Error> {
        match buffer.split_at_checked(len) {
            Some((bytes, _)) => Ok(Self::from_trusted_bytes(bytes)),
            None => Err(Error::new(TableCause::BufferTooSmall { needed: len, len: buffer.len() })),
        }
    }
}

/// Applies the rules to entries that arrive one at a time, each with the number that an error names.
pub(crate) struct Sequence {
    previous: Entry,
    previous_index: usize,
}

impl Sequence {
    pub const fn new() -> Self {
        Self { previous: Entry::EMPTY, previous_index: 0 }
    }

    pub const fn admit(&mut self, entry: &Entry, item: Item, index: usize) -> Result<(), Error> {
        if let Err(cause) = check_entry(entry) {
            return Err(Error::of(item, index, cause));
        }
        if let Err(cause) = check_order(&self.previous, entry) {
            return Err(Error::of(item, index, cause).against(self.previous_index));
        }
        (self.previous, self.previous_index) = (*entry, index);
        Ok(())
    }
}
