//! A table that owns its bytes.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;

use crate::entry::Entry;
use crate::error::Error;
use crate::format::codec::{MAX_ENTRY_LEN, write_entry};
use crate::table::Table;
use crate::table::entries::Entries;

/// A table that owns its bytes, to keep in a code object. Needs the feature `alloc`.
///
/// ```
/// # use extab_runtime::{Entry, TableBuf};
/// let entry = Entry { start: 20, end: 28, target: 100, depth: 3, lasti: false };
/// let table = TableBuf::from_entries([entry])?;
/// assert_eq!(table.lookup(27), Some(entry));
/// assert_eq!(table.into_bytes(), [148, 8, 65, 36, 6]);
/// # Ok::<(), extab_runtime::Error>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, Hash)]
#[cfg_attr(extab_docs, doc(cfg(feature = "alloc")))]
pub struct TableBuf {
    bytes: Vec<u8>,
}

impl TableBuf {
    /// Validates packed bytes, and takes ownership of them without copying.
    ///
    /// # Errors
    ///
    /// As for [`Table::from_bytes`]. Call that first if you need the bytes back after an error.
    pub fn from_bytes(bytes: Vec<u8>) -> Result<Self, Error> {
        Table::from_bytes(&bytes)?;
        Ok(Self { bytes })
    }

    /// The entry that covers `offset`, if there is one. See [`Table::lookup`].
    #[inline]
    #[must_use]
    pub fn lookup(&self, offset: u32) -> Option<Entry> {
        self.as_table().lookup(offset)
    }

    /// The entries in order. See [`Table::entries`].
    #[inline]
    pub fn entries(&self) -> Entries<'_> {
        self.as_table().entries()
    }

    /// The packed bytes. See [`Table::as_bytes`].
    #[inline]
    #[must_use]
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Whether the table has no entries.
    #[inline]
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.as_table().is_empty()
    }

    /// Borrows the table in O(1), so that you can call the other methods of [`Table`].
    #[inline]
    #[must_use]
    pub fn as_table(&self) -> Table<'_> {
        Table::from_trusted_bytes(&self.bytes)
    }

    /// Returns the packed bytes, without copying them.
    #[must_use]
    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    /// Appends an entry that the caller has already checked.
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

/// Prints the table as [`Table`] does, as input for `exception_table!`.
impl fmt::Display for TableBuf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_table().fmt(f)
    }
}

impl AsRef<[u8]> for TableBuf {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}

impl TryFrom<Vec<u8>> for TableBuf {
    type Error = Error;

    fn try_from(bytes: Vec<u8>) -> Result<Self, Error> {
        Self::from_bytes(bytes)
    }
}

#[cfg_attr(extab_docs, doc(cfg(feature = "alloc")))]
impl From<Table<'_>> for TableBuf {
    fn from(table: Table<'_>) -> Self {
        Self { bytes: table.as_bytes().to_vec() }
    }
}

impl From<TableBuf> for Vec<u8> {
    fn from(table: TableBuf) -> Self {
        table.bytes
    }
}

impl From<TableBuf> for Box<[u8]> {
    fn from(table: TableBuf) -> Self {
        table.bytes.into_boxed_slice()
    }
}
