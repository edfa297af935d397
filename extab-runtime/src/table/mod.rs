//! The borrowed view of a packed table.

#[cfg(feature = "alloc")]
pub(crate) mod buf;
pub(crate) mod entries;
pub(crate) mod print;
mod search;
#[cfg(feature = "serde")]
mod serialize;

use core::fmt::{Debug, Display};

use entries::Entries;
use print::Dis;

use crate::entry::Entry;
use crate::error::Error;
use crate::format::rules::Bounds;
use crate::format::validate::validate;

/// An exception table, which says which handler covers each offset of the code.
///
/// A `Table` only borrows bytes, which are packed in CPython's `co_exceptiontable` format. They
/// hold a sorted list of [entries](Entry) that do not overlap. `Display` prints the table as input
/// for `exception_table!`, which gives the same bytes again. Two tables are equal if their bytes
/// are equal. The default table is empty.
///
/// ```
/// # use extab_runtime::Table;
/// let table = Table::from_bytes(&[132, 28, 38, 0, 166, 2, 48, 3])?;
/// assert_eq!(table.to_string(), "4..32 => 38 [0],\n38..40 => 48 [1] lasti,\n");
/// assert_eq!(table.lookup(22).map(|entry| entry.target), Some(38));
/// assert_eq!(table.lookup(32), None);
/// # Ok::<(), extab_runtime::Error>(())
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Table<'a> {
    bytes: &'a [u8],
}

impl<'a> Table<'a> {
    /// Validates packed bytes, in one pass.
    ///
    /// It accepts numbers padded with leading zeros, and empty entries, which never match. If you
    /// do not trust the bytes, call [`check_bounds`](Self::check_bounds) too.
    ///
    /// # Errors
    ///
    /// | Bytes | Cause |
    /// | --- | --- |
    /// | `80 01 02 40` | the last entry is cut short |
    /// | `00 01 02 00` | an entry's first byte lacks the start bit, `0x80` |
    /// | `80 81 02 00` | another byte has the start bit |
    /// | `80 01 41 40 40 40 40 00 00` | a number has more than five bytes |
    /// | `84 01 09 00 80 01 09 00` | the entries are out of order |
    /// | `80 04 09 00 82 04 09 00` | the entries overlap |
    #[inline]
    pub const fn from_bytes(bytes: &'a [u8]) -> Result<Self, Error> {
        check!(validate(bytes, None));
        Ok(Self { bytes })
    }

    /// Wraps bytes that were validated earlier, in O(1). So a function object can keep plain bytes
    /// in place of a `TableBuf`, and wrap them at each raise.
    ///
    /// If they are not valid after all, the table's answers are unspecified, but no method
    /// panics, hangs or allocates.
    #[inline]
    #[must_use]
    pub const fn from_trusted_bytes(bytes: &'a [u8]) -> Self {
        Self { bytes }
    }

    /// The entry with `start <= offset < end`, if there is one, in O(log n).
    #[inline(always)]
    #[must_use]
    pub const fn lookup(&self, offset: u32) -> Option<Entry> {
        search::lookup(self.bytes, offset)
    }

    /// The entries in order, empty ones included.
    #[inline]
    pub const fn entries(&self) -> Entries<'a> {
        Entries { bytes: self.bytes, at: 0 }
    }

    /// The packed bytes, which CPython 3.11 and later take as `co_exceptiontable`.
    #[inline]
    #[must_use]
    pub const fn as_bytes(&self) -> &'a [u8] {
        self.bytes
    }

    /// Whether the table has no bytes, and so no entries.
    #[inline]
    #[must_use]
    pub const fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    /// Checks that every entry lies inside the code, and that its handler fits the frame's stack.
    ///
    /// `code_len` is in the table's own unit, so for CPython it is `len(co_code) / 2`. This check
    /// does not see the code, so it assumes that every handler [`receives`](crate::Step::receives)
    /// one value, the exception.
    ///
    /// ```
    /// # use extab_runtime::Table;
    /// let table = Table::from_bytes(&[0x80, 0x02, 0x09, 0x00])?; // 0..2 => 9 [0]
    /// assert!(table.check_bounds(10, 1).is_ok());
    /// assert!(table.check_bounds(4, 1).is_err()); // the target, 9, is outside the code
    /// # Ok::<(), extab_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Names the first entry that breaks `end <= code_len`, `target < code_len` or
    /// `depth + lasti + 1 <= stack_size`, or that [`from_bytes`](Self::from_bytes) would refuse.
    pub const fn check_bounds(&self, code_len: usize, stack_size: usize) -> Result<(), Error> {
        validate(self.bytes, Some(Bounds::new(code_len, stack_size)))
    }

    /// Displays the table as `dis` does in Python 3.11 and 3.12. `dis` counts bytes, so offsets are
    /// doubled, and it *includes* the end of a range. An empty table prints nothing.
    ///
    /// ```
    /// # use extab_runtime::Table;
    /// let table = Table::from_bytes(&[130, 15, 19, 0])?;
    /// assert_eq!(table.to_string(), "2..17 => 19 [0],\n");
    /// assert_eq!(table.dis().to_string(), "ExceptionTable:\n  4 to 32 -> 38 [0]\n");
    /// # Ok::<(), extab_runtime::Error>(())
    /// ```
    #[must_use]
    pub fn dis(&self) -> impl Display + Debug + Copy + use<'a> {
        Dis(*self)
    }
}

impl AsRef<[u8]> for Table<'_> {
    fn as_ref(&self) -> &[u8] {
        self.bytes
    }
}

impl<'a> IntoIterator for Table<'a> {
    type Item = Entry;
    type IntoIter = Entries<'a>;

    fn into_iter(self) -> Entries<'a> {
        self.entries()
    }
}

impl<'a> IntoIterator for &Table<'a> {
    type Item = Entry;
    type IntoIter = Entries<'a>;

    fn into_iter(self) -> Entries<'a> {
        self.entries()
    }
}
