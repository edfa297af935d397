//! Iterating over a table's entries.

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
    /// Does what `Iterator::next` does, but can be called in a const function.
    ///
    /// ```
    /// # use extab_runtime::Table;
    /// const TABLE: Table = Table::from_trusted_bytes(&[132, 28, 38, 0]); // 4..32 => 38
    /// const FIRST_TARGET: u32 = TABLE.entries().next_entry().unwrap().target;
    /// assert_eq!(FIRST_TARGET, 38);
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
