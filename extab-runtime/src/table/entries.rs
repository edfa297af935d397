//! Walking a table.

use core::iter::FusedIterator;

use crate::entry::Entry;
use crate::format::codec::{from_numbers, read_numbers};

/// The iterator that [`Table::entries`](crate::Table::entries) returns.
#[derive(Clone, Debug)]
#[must_use = "iterators do nothing unless consumed"]
pub struct Entries<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) at: usize,
}

impl Entries<'_> {
    /// `Iterator::next`, for const functions.
    ///
    /// ```
    /// # use extab_runtime::Table;
    /// const fn deepest(table: Table) -> u32 {
    ///     let (mut entries, mut deepest) = (table.entries(), 0);
    ///     while let Some(entry) = entries.next_entry() {
    ///         if entry.depth > deepest {
    ///             deepest = entry.depth;
    ///         }
    ///     }
    ///     deepest
    /// }
    /// const DEEPEST: u32 = deepest(Table::from_trusted_bytes(&[132, 28, 38, 0, 166, 2, 48, 3]));
    /// assert_eq!(DEEPEST, 1);
    /// ```
    #[inline]
    pub const fn next_entry(&mut self) -> Option<Entry> {
        let (numbers, end) = some!(read_numbers(self.bytes, self.at));
        self.at = end;
        Some(from_numbers(numbers))
    }
}

impl Iterator for Entries<'_> {
    type Item = Entry;

    #[inline]
    fn next(&mut self) -> Option<Entry> {
        self.next_entry()
    }
}

impl FusedIterator for Entries<'_> {}
