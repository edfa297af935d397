//! A table unpacked for fast lookups.
//!
//! The offsets are cut into equal buckets. A directory gives, for each bucket, the row of the
//! first entry that ends after the bucket begins. That entry or the next is nearly always the
//! answer. Where entries crowd into one bucket, they are bisected.

#[cfg(feature = "alloc")]
mod buf;
mod layout;
mod rows;
mod storage;

use core::fmt;

#[cfg(feature = "alloc")]
pub use buf::IndexBuf;
pub use layout::Layout;
use layout::Shape;
use rows::{Rows, Word};
pub use storage::Storage;

use crate::entry::Entry;

/// A [`Table`](crate::Table) unpacked for faster lookups. Make one at compile time with
/// [`index!`](crate::index!), or borrow one from an `IndexBuf`.
///
/// It takes about 12 bytes for each entry if the table has at most 170 entries and every number fits
/// 16 bits. It never takes more than 20 bytes for each entry plus 12, however large the offsets are.
///
/// It does not refer to the table. Its layout is private, so store the table and rebuild the index when
/// you load it. Two indexes are equal if they give the same answers. The default index is empty.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Index<'a> {
    /// The directory and then the entries, in one slice because cache misses cost the most.
    words: &'a [Word],
    shape: Shape,
}

impl Index<'_> {
    /// Gives the same answer as [`Table::lookup`](crate::Table::lookup). It usually takes O(1)
    /// time, and O(log n) at worst.
    #[inline]
    #[must_use]
    pub const fn lookup(&self, offset: u32) -> Option<Entry> {
        if self.shape.wide { self.search::<true>(offset) } else { self.search::<false>(offset) }
    }

    #[inline]
    const fn search<const WIDE: bool>(&self, offset: u32) -> Option<Entry> {
        let rows = Rows::<WIDE>(self.words);
        if offset > self.shape.last {
            return None;
        }
        let bucket = self.shape.bucket(offset);
        let mut row = some!(rows.first_of(bucket));
        // The processor cannot predict which of the first two rows it is, so this does not branch.
        row += (some!(rows.entry(row)).end <= offset) as usize;
        if some!(rows.entry(row)).end <= offset {
            let is_last = bucket == self.shape.bucket(self.shape.last);
            let last_row = if is_last { rows.len() - 1 } else { some!(rows.first_of(bucket + 1)) };
            row = some!(bisect(rows, row, last_row, offset));
        }
        let entry = some!(rows.entry(row));
        if entry.start <= offset { Some(entry) } else { None }
    }
}

/// The first row that ends after `key`. It comes after `passed`, and no later than `last`.
#[inline]
const fn bisect<const WIDE: bool>(
    rows: Rows<'_, WIDE>,
    mut passed: usize,
    last: usize,
    key: u32,
) -> Option<usize> {
    let mut window = last.saturating_sub(passed);
    while window > 1 {
        let half = window / 2;
        if some!(rows.entry(passed + half)).end <= key {
            passed += half;
        }
        window -= half;
    }
    Some(passed + 1)
}

impl fmt::Debug for Index<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Index").field("bytes", &size_of_val(self.words)).finish_non_exhaustive()
    }
}
