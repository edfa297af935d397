//! Measuring a table for an index, and filling one in.

use super::rows::{self, Block, blocks_per_row, buckets_per_row, to_row};
use crate::table::Table;

/// The most buckets for each entry. More would be slower: the index would miss the cache more.
const NARROW_BUCKETS: usize = 4;
/// This keeps even a wide index at the 20 bytes an entry of a `Vec<Entry>`.
const WIDE_BUCKETS: usize = 1;

/// What it takes to read an index's rows.
#[derive(Clone, Copy, Default)]
pub(super) struct Shape {
    /// The last offset that has a handler.
    pub last: u32,
    shift: u8,
    pub wide: bool,
}

impl Shape {
    #[inline]
    pub const fn clamp(&self, offset: u32) -> u32 {
        if offset < self.last { offset } else { self.last }
    }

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
    pub blocks: usize,
}

impl<'a> Layout<'a> {
    /// Measures `table`, in one pass.
    pub const fn of(table: Table<'a>) -> Self {
        let mut shape = Shape { last: 0, shift: 0, wide: false };
        let (mut count, mut bits_used) = (0, 0);
        let mut entries = table.entries();
        while let Some(entry) = entries.next_not_empty() {
            let [_, end, target, depth_lasti] = to_row(&entry);
            bits_used |= end | target | depth_lasti;
            shape.last = end.wrapping_sub(1);
            count += 1;
        }
        if count == 0 {
            return Self { table, shape, blocks: 0 };
        }
        let narrow_rows = count + (count * NARROW_BUCKETS).div_ceil(buckets_per_row(false));
        shape.wide = bits_used > u16::MAX as u32 || narrow_rows > u8::MAX as usize;
        let most_buckets = count * if shape.wide { WIDE_BUCKETS } else { NARROW_BUCKETS };
        while (shape.last >> shape.shift) as u64 >= most_buckets as u64 && shape.shift < 31 {
            shape.shift += 1;
        }
        Self { table, shape, blocks: (shape.directory_rows() + count) * blocks_per_row(shape.wide) }
    }

    /// `blocks` has the length that was measured.
    pub(super) const fn fill(&self, blocks: &mut [Block]) {
        let shape = self.shape;
        let (mut row, mut bucket) = (shape.directory_rows(), 0);
        let mut entries = self.table.entries();
        while let Some(entry) = entries.next_not_empty() {
            // Only in bytes that were wrongly trusted can an entry reach past the last one.
            let last = shape.clamp(entry.end.wrapping_sub(1));
            while bucket <= shape.bucket(last) {
                rows::set_bucket(blocks, shape.wide, bucket, row);
                bucket += 1;
            }
            rows::set_entry(blocks, shape.wide, row, &entry);
            row += 1;
        }
    }
}
