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
pub(crate) const GROUP_MASK: u8 = 0x3f;

pub(crate) const MIN_ENTRY_LEN: usize = 4;
pub(crate) const MAX_ENTRY_LEN: usize = 4 * MAX_NUMBER_LEN;

/// The four numbers that stand for `entry`.
const fn to_numbers(entry: &Entry) -> [u32; 4] {
    let length = (entry.end as i64 - entry.start as i64) as u32;
    [entry.start, length, entry.target, entry.depth << 1 | entry.lasti as u32]
}

#[inline]
pub(crate) const fn from_numbers([start, length, target, depth_lasti]: [u32; 4]) -> Entry {
    Entry {
        start,
        end: (start as u64 + length as u64) as u32,
        target,
        depth: depth_lasti >> 1,
        lasti: depth_lasti & 1 != 0,
    }
}

/// Packs `entry` at `out[at..]` in the fewest bytes, and returns where it ends.
///
/// Bytes that fall outside `out` are counted but not written, so an empty `out` measures.
pub(crate) const fn write_entry(entry: &Entry, out: &mut [u8], mut at: usize) -> usize {
    let room = out.len();
    let mut numbers: &[u32] = &to_numbers(entry);
    let mut start_bit = START_BIT;
    while let [value, rest @ ..] = numbers {
        let value = *value;
        let mut shift = 0;
        while value >> shift > GROUP_MASK as u32 {
            shift += GROUP_BITS;
        }
        while shift > 0 {
            if at < room {
                out[at] = start_bit | MORE_BIT | (value >> shift) as u8 & GROUP_MASK;
            }
            at += 1;
            start_bit = 0;
            shift -= GROUP_BITS;
        }
        if at < room {
            out[at] = start_bit | value as u8 & GROUP_MASK;
        }
        at += 1;
        start_bit = 0;
        numbers = rest;
    }
    at
}

// A function call is slow in const evaluation, so the work for each byte is written as macros. With
// functions here, `index!` takes 1.6 times as long to compile. Elsewhere the runtime uses `macro_rules!`
// only where a function cannot do the job.

macro_rules! append_group {
    ($value:expr, $byte:expr) => {
        $value << $crate::entry::field::GROUP_BITS
            | ($byte & $crate::format::codec::GROUP_MASK) as u32
    };
}
pub(crate) use append_group;

/// Reads the byte at `$at` and moves past it, or returns `None` if the `$len` bytes have run out.
macro_rules! take_byte {
    ($bytes:ident, $len:ident, $at:expr) => {{
        let byte = if $at < $len { $bytes[$at] } else { return None };
        $at += 1;
        byte
    }};
}

/// Reads the number at `at`, and moves past it. Fails only if the bytes run out.
#[inline]
pub(crate) const fn read_number(bytes: &[u8], at: &mut usize) -> Option<u32> {
    let len = bytes.len();
    // Most numbers are short, so it pays to read one byte before the loop. On a microcontroller
    // flash matters more, so the loop begins from a group of zeros.
    let mut byte = if cfg!(target_os = "none") { MORE_BIT } else { take_byte!(bytes, len, *at) };
    let mut value = append_group!(0, byte);
    while byte & MORE_BIT != 0 {
        byte = take_byte!(bytes, len, *at);
        value = append_group!(value, byte);
    }
    Some(value)
}

/// Reads the four numbers of an entry, and returns where it ends.
#[inline]
pub(crate) const fn read_numbers(bytes: &[u8], mut at: usize) -> Option<([u32; 4], usize)> {
    let len = bytes.len();
    macro_rules! number {
        () => {{
            let mut value = 0;
            loop {
                let byte = take_byte!(bytes, len, at);
                value = append_group!(value, byte);
                if byte & MORE_BIT == 0 {
                    break value;
                }
            }
        }};
    }
    Some(([number!(), number!(), number!(), number!()], at))
}
