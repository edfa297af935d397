//! Measuring a table for an index, and filling one in.

use crate::codec::{from_numbers, to_numbers};
use crate::{Entry, Table};

/// With a slot's 16 bytes, this keeps an index within the size of a `Vec<Entry>`.
const BUCKETS_PER_SLOT: usize = 4;
/// The ranks that a byte of the directory tells apart.
const RANKS: usize = 1 << u8::BITS;

/// An entry that is not empty.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    start: u32,
    pub end: u32,
    target: u32,
    depth_lasti: u32,
}

impl Slot {
    pub const BLANK: Self = Self::new(&Entry::EMPTY);

    const fn new(entry: &Entry) -> Self {
        let [start, _, target, depth_lasti] = to_numbers(entry);
        Self { start, end: entry.end, target, depth_lasti }
    }

    #[inline]
    pub const fn entry(&self) -> Entry {
        from_numbers([self.start, self.end.wrapping_sub(self.start), self.target, self.depth_lasti])
    }

    #[inline]
    pub const fn covering(&self, offset: u32) -> Option<Entry> {
        let entry = self.entry();
        if entry.covers(offset) { Some(entry) } else { None }
    }
}

/// How offsets map to buckets, and the directory's bytes to slots.
#[derive(Clone, Copy, Default)]
pub(super) struct Scale {
    /// The last offset that has a handler.
    pub last: u32,
    offset_shift: u8,
    /// Not zero only if there are more than `RANKS` slots. Ranks are then rounded down.
    rank_shift: u8,
}

impl Scale {
    #[inline]
    pub const fn bucket(&self, offset: u32) -> usize {
        offset.wrapping_shr(self.offset_shift as u32) as usize
    }

    #[inline]
    pub const fn rank(&self, stored: usize) -> usize {
        stored.wrapping_shl(self.rank_shift as u32)
    }
}

/// The sizes of a table's index.
pub struct Layout<'a> {
    table: Table<'a>,
    /// One for each entry that is not empty.
    pub slots: usize,
    /// The length of the directory.
    pub buckets: usize,
    pub(super) scale: Scale,
}

impl<'a> Layout<'a> {
    /// Measures `table`, in one pass.
    pub const fn of(table: Table<'a>) -> Self {
        let mut scale = Scale { last: 0, offset_shift: 0, rank_shift: 0 };
        let mut slots = 0;
        let mut entries = table.entries();
        while let Some(entry) = entries.next_entry() {
            if !entry.is_empty() {
                slots += 1;
                scale.last = entry.end.wrapping_sub(1);
            }
        }
        if slots == 0 {
            return Self { table, slots, buckets: 0, scale };
        }
        while (slots - 1) >> scale.rank_shift >= RANKS {
            scale.rank_shift += 1;
        }
        let most_buckets = BUCKETS_PER_SLOT * if slots < RANKS { slots } else { RANKS };
        while scale.last >> scale.offset_shift >= most_buckets as u32 {
            scale.offset_shift += 1;
        }
        Self { table, slots, buckets: scale.bucket(scale.last) + 1, scale }
    }

    /// The two slices have the lengths that were measured.
    pub(super) const fn fill(&self, slots: &mut [Slot], directory: &mut [u8]) {
        let (mut rank, mut bucket) = (0, 0);
        let mut entries = self.table.entries();
        while let Some(entry) = entries.next_entry() {
            if entry.is_empty() {
                continue;
            }
            slots[rank] = Slot::new(&entry);
            let last_bucket = self.scale.bucket(entry.end.wrapping_sub(1));
            while bucket <= last_bucket && bucket < directory.len() {
                directory[bucket] = (rank >> self.scale.rank_shift) as u8;
                bucket += 1;
            }
            rank += 1;
        }
    }
}
