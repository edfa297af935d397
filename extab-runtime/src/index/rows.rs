//! An index's memory: rows that hold an entry, or a stretch of the directory.
//!
//! | Row | Bytes | An entry | The directory |
//! | --- | --- | --- | --- |
//! | narrow | 8 | four `u16` | eight `u8` |
//! | wide | 16 | four `u32` | four `u32` |
//!
//! An entry's numbers are those of the packed format, but with the end in place of the length.

use crate::entry::Entry;
use crate::format::codec::from_numbers;

/// The unit of storage. Indexing these takes one bounds check, where slicing bytes takes two.
/// It is aligned so that a chip with no unaligned loads can read it four bytes at a time.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(align(4))]
pub(super) struct Word([u8; 8]);

impl Word {
    pub const ZERO: Self = Self([0; 8]);
}

pub(super) const fn words_per_row(wide: bool) -> usize {
    if wide { 2 } else { 1 }
}

pub(super) const fn buckets_per_row(wide: bool) -> usize {
    if wide { 4 } else { 8 }
}

/// Points the buckets from `bucket` up to `end` at `row`.
pub(super) const fn set_buckets(
    words: &mut [Word],
    wide: bool,
    mut bucket: usize,
    end: usize,
    row: usize,
) {
    while bucket < end {
        if wide {
            let (bytes, at) = (&mut words[bucket >> 1].0, (bucket & 1) << 2);
            bytes[at] = row as u8;
            bytes[at | 1] = (row as u32 >> 8) as u8;
            bytes[at | 2] = (row as u32 >> 16) as u8;
            bytes[at | 3] = (row as u32 >> 24) as u8;
        } else {
            words[bucket / 8].0[bucket % 8] = row as u8;
        }
        bucket += 1;
    }
}

pub(super) const fn set_entry(words: &mut [Word], wide: bool, row: usize, [a, b, c, d]: [u32; 4]) {
    if wide {
        words[2 * row] = join(a, b);
        words[2 * row + 1] = join(c, d);
    } else {
        words[row] = join(a | b << 16, c | d << 16);
    }
}

#[inline]
const fn join(low: u32, high: u32) -> Word {
    Word((low as u64 | (high as u64) << 32).to_le_bytes())
}

#[inline]
const fn split(&Word([a, b, c, d, e, f, g, h]): &Word) -> [u32; 2] {
    [u32::from_le_bytes([a, b, c, d]), u32::from_le_bytes([e, f, g, h])]
}

#[derive(Clone, Copy)]
pub(super) struct Rows<'a, const WIDE: bool>(pub &'a [Word]);

impl<'a, const WIDE: bool> Rows<'a, WIDE> {
    #[inline]
    pub const fn len(self) -> usize {
        self.0.len() / words_per_row(WIDE)
    }

    /// The row that the directory gives for `bucket`.
    #[inline]
    pub const fn first_of(self, bucket: usize) -> Option<usize> {
        Some(if WIDE {
            let [even, odd] = split(some!(self.word(bucket / 2)));
            (if bucket % 2 == 0 { even } else { odd }) as usize
        } else {
            some!(self.word(bucket / 8)).0[bucket % 8] as usize
        })
    }

    #[inline]
    pub const fn entry(self, row: usize) -> Option<Entry> {
        let ([start, end], [target, depth_lasti]) = if WIDE {
            (split(some!(self.word(2 * row))), split(some!(self.word(2 * row + 1))))
        } else {
            let [range, handler] = split(some!(self.word(row)));
            ([range & 0xffff, range >> 16], [handler & 0xffff, handler >> 16])
        };
        Some(from_numbers([start, end.wrapping_sub(start), target, depth_lasti]))
    }

    #[inline]
    const fn word(self, at: usize) -> Option<&'a Word> {
        if at < self.0.len() { Some(&self.0[at]) } else { None }
    }
}
