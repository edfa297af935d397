//! Measuring a table for an index, and filling one in.
//!
//! `index!` does both in const evaluation, where each function call is slow.

use super::rows::{self, Word, buckets_per_row, words_per_row};
use crate::format::codec::read_numbers;
use crate::table::Table;

/// The most buckets for each entry. More would be slower: the index would miss the cache more.
const NARROW_BUCKETS: usize = 4;
/// This keeps even a wide index within 20 bytes for each entry, the same as a `Vec<Entry>`.
const WIDE_BUCKETS: usize = 1;

/// What a lookup must know to read an index's rows.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Shape {
    /// The last offset that has a handler.
    pub last: u32,
    shift: u8,
    pub wide: bool,
}

impl Shape {
    #[inline]
    pub const fn bucket(&self, offset: u32) -> usize {
        offset.wrapping_shr(self.shift as u32) as usize
    }

    const fn directory_rows(&self) -> usize {
        self.bucket(self.last) / buckets_per_row(self.wide) + 1
    }
}

/// A table, measured for its index.
pub struct Layout<'a> {
    table: Table<'a>,
    pub(super) shape: Shape,
    /// The length of the index.
    pub words: usize,
}

impl<'a> Layout<'a> {
    /// Measures `table`, in one pass.
    pub const fn of(table: Table<'a>) -> Self {
        let mut shape = Shape { last: 0, shift: 0, wide: false };
        let (mut count, mut bits_used) = (0, 0);
        let (bytes, mut at) = (table.as_bytes(), 0);
        while let Some(([start, length, target, depth_lasti], next)) = read_numbers(bytes, at) {
            if length != 0 {
                let end = start as u64 + length as u64;
                bits_used |= end as u32 | target | depth_lasti;
                shape.last = (end - 1) as u32;
                count += 1;
            }
            at = next;
        }
        if count == 0 {
            return Self { table, shape, words: 0 };
        }
        let narrow_rows = count + (count * NARROW_BUCKETS).div_ceil(buckets_per_row(false));
        shape.wide = bits_used > u16::MAX as u32 || narrow_rows > u8::MAX as usize;
        let most_buckets = count * if shape.wide { WIDE_BUCKETS } else { NARROW_BUCKETS };
        while (shape.last >> shape.shift) as u64 >= most_buckets as u64 && shape.shift < 31 {
            shape.shift += 1;
        }
        Self { table, shape, words: (shape.directory_rows() + count) * words_per_row(shape.wide) }
    }

    /// Writes the index into `words`, which must have the length that was measured.
    pub(super) const fn fill(&self, words: &mut [Word]) {
        let shape = self.shape;
        let (mut row, mut bucket) = (shape.directory_rows(), 0);
        let (bytes, mut at) = (self.table.as_bytes(), 0);
        while let Some(([start, length, target, depth_lasti], next)) = read_numbers(bytes, at) {
            at = next;
            if length == 0 {
                continue;
            }
            let end = start as u64 + length as u64;
            // Only in bytes that were wrongly trusted can an entry reach past the last one.
            let last = if end <= shape.last as u64 { (end - 1) as u32 } else { shape.last };
            let buckets = (last >> shape.shift) as usize + 1;
            if bucket < buckets {
                rows::set_buckets(words, shape.wide, bucket, buckets, row);
                bucket = buckets;
            }
            rows::set_entry(words, shape.wide, row, [start, end as u32, target, depth_lasti]);
            row += 1;
        }
    }
}
