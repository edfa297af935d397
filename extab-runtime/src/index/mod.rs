//! A table unpacked for fast lookups.
//!
//! The entries are kept in slots. The offsets are cut into equal buckets, and a directory gives,
//! for each bucket, the first slot that ends after the bucket begins. That slot or the next is
//! nearly always the answer. Where entries crowd into one bucket, they are bisected.

#[cfg(feature = "alloc")]
mod buf;
mod layout;
mod storage;

use core::fmt;

#[cfg(feature = "alloc")]
pub use buf::IndexBuf;
pub use layout::Layout;
use layout::{Scale, Slot};
pub use storage::Storage;

use crate::Entry;

/// A search index of a table, made at compile time by [`index!`](crate::index!) or borrowed from
/// an `IndexBuf`.
///
/// It takes at most 20 bytes an entry, whatever the offsets, and does not need the table. Its
/// layout is private: store the table, and build the index again. The default index is empty.
#[derive(Clone, Copy, Default)]
pub struct Index<'a> {
    slots: &'a [Slot],
    directory: &'a [u8],
    scale: Scale,
}

impl Index<'_> {
    /// What [`Table::lookup`](crate::Table::lookup) answers, in O(1) as a rule and O(log n) at
    /// worst.
    #[inline]
    #[must_use]
    pub const fn lookup(&self, offset: u32) -> Option<Entry> {
        // Whether an offset is past the last entry is hard to predict, so clamp and do not branch.
        let key = if offset < self.scale.last { offset } else { self.scale.last };
        let bucket = self.scale.bucket(key);
        if bucket >= self.directory.len() {
            return None;
        }
        let first = self.scale.rank(self.directory[bucket] as usize);
        if first >= self.slots.len() {
            return None;
        }
        let mut rank = first + (self.slots[first].end <= key) as usize;
        if rank < self.slots.len() && self.slots[rank].end <= key {
            rank = self.bisect(bucket, rank, key);
        }
        if rank < self.slots.len() { self.slots[rank].covering(offset) } else { None }
    }

    /// The first slot after `before` that ends after `key`.
    #[inline]
    const fn bisect(&self, bucket: usize, mut before: usize, key: u32) -> usize {
        let mut limit = self.slots.len();
        if bucket + 1 < self.directory.len() {
            limit = self.scale.rank(self.directory[bucket + 1] as usize + 1);
        }
        let mut window = limit.saturating_sub(before + 1);
        while window > 1 {
            let probe = before + window / 2;
            let passed = probe < self.slots.len() && self.slots[probe].end <= key;
            before = if passed { probe } else { before };
            window -= window / 2;
        }
        before + 1
    }
}

impl fmt::Debug for Index<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Index ")?;
        f.debug_list().entries(self.slots.iter().map(Slot::entry)).finish()
    }
}
