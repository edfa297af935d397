//! A table that owns its bytes.

use alloc::vec::Vec;
use core::fmt;

use crate::entry::Entry;
use crate::format::codec::{MAX_ENTRY_LEN, write_entry};
use crate::table::Table;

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
