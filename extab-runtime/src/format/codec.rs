//! The packed format: entries to bytes and back.
//!
//! An entry is four numbers: `start`, `end - start`, `target`, `depth << 1 | lasti`. A number is
//! one to five groups of six bits, most significant first, one group to a byte.

use crate::entry::Entry;
use crate::entry::field::{GROUP_BITS, MAX_NUMBER_LEN};

/// Set on the first byte of an entry, and on no other.
pub(crate) const START_BIT: u8 = 0x80;
/// Set on every byte of a number but its last.
pub(crate) const MORE_BIT: u8 = 0x40;
const GROUP_MASK: u8 = 0x3f;

pub(crate) const MIN_ENTRY_LEN: usize = 4;
pub(crate) const MAX_ENTRY_LEN: usize = 4 * MAX_NUMBER_LEN;

/// The four numbers that stand for `entry`.
pub(crate) const fn to_numbers(entry: &Entry) -> [u32; 4] {
    let length = entry.end.wrapping_sub(entry.start);
    [entry.start, length, entry.target, entry.depth << 1 | entry.lasti as u32]
}

#[inline]
pub(crate) const fn from_numbers([start, length, target, depth_lasti]: [u32; 4]) -> Entry {
    Entry {
        start,
        end: start.wrapping_add(length),
        target,
        depth: depth_lasti >> 1,
        lasti: depth_lasti & 1 != 0,
    }
}

/// Packs `entry` at `out[at..]` in the fewest bytes, and returns where it ends.
///
/// Bytes that fall outside `out` are counted but not written, so an empty `out` measures.
pub(crate) const fn write_entry(entry: &Entry, out: &mut [u8], at: usize) -> usize {
    let [start, length, target, depth_lasti] = to_numbers(entry);
    let at = write_number(start, START_BIT, out, at);
    let at = write_number(length, 0, out, at);
    let at = write_number(target, 0, out, at);
    write_number(depth_lasti, 0, out, at)
}

const fn write_number(value: u32, mut mark: u8, out: &mut [u8], mut at: usize) -> usize {
    let mut groups_after = (value | 1).ilog2() / GROUP_BITS;
    loop {
        if at < out.len() {
            let more = if groups_after > 0 { MORE_BIT } else { 0 };
            out[at] = mark | more | (value >> (groups_after * GROUP_BITS)) as u8 & GROUP_MASK;
        }
        at = at.saturating_add(1);
        if groups_after == 0 {
            return at;
        }
        groups_after -= 1;
        mark = 0;
    }
}

#[inline]
pub(crate) const fn append_group(value: u32, byte: u8) -> u32 {
    value << GROUP_BITS | (byte & GROUP_MASK) as u32
}

/// Reads one number and returns the bytes after it. Fails only if the bytes run out.
#[inline]
pub(crate) const fn read_number(mut bytes: &[u8]) -> Option<(u32, &[u8])> {
    let mut value = 0;
    while let [byte, rest @ ..] = bytes {
        value = append_group(value, *byte);
        if *byte & MORE_BIT == 0 {
            return Some((value, rest));
        }
        bytes = rest;
    }
    None
}

/// Reads one entry and returns the bytes after it. Fails only if the bytes run out.
#[inline]
pub(crate) const fn read_entry(bytes: &[u8]) -> Option<(Entry, &[u8])> {
    let (start, bytes) = some!(read_number(bytes));
    let (length, bytes) = some!(read_number(bytes));
    let (target, bytes) = some!(read_number(bytes));
    let (depth_lasti, bytes) = some!(read_number(bytes));
    Some((from_numbers([start, length, target, depth_lasti]), bytes))
}
