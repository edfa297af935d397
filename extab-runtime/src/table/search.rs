//! Finding an offset in packed bytes.
//!
//! Only the last entry that starts at or before the offset can cover it. The search reads nothing
//! but starts until it has that one.

use crate::entry::Entry;
use crate::format::codec::{MIN_ENTRY_LEN, START_BIT, from_numbers, read_number};

/// At this many bytes, about seven entries, scanning is as fast as bisecting.
const SCAN_LEN: usize = 40;

#[inline]
pub(crate) const fn lookup(mut bytes: &[u8], offset: u32) -> Option<Entry> {
    // No entry that begins `window` bytes in, or later, starts at or before `offset`.
    let mut window = bytes.len();
    while window > SCAN_LEN {
        window -= window / 2;
        if let Some((_, middle)) = bytes.split_at_checked(window) {
            if let Some(later) = started(seek::<8>(middle), offset) {
                bytes = later;
            }
        }
    }
    while bytes.len() >= 2 * MIN_ENTRY_LEN {
        let (_, rest) = bytes.split_at(MIN_ENTRY_LEN);
        let Some(later) = started(seek::<4>(rest), offset) else { break };
        bytes = later;
    }
    read_covering(bytes, offset)
}

/// The first entry, if it covers `offset`. A miss is told before the handler is read.
#[inline]
const fn read_covering(bytes: &[u8], offset: u32) -> Option<Entry> {
    let (start, bytes) = some!(read_number(bytes));
    let (length, bytes) = some!(read_number(bytes));
    if !from_numbers([start, length, 0, 0]).covers(offset) {
        return None;
    }
    let (target, bytes) = some!(read_number(bytes));
    let (depth_lasti, _) = some!(read_number(bytes));
    Some(from_numbers([start, length, target, depth_lasti]))
}

/// `bytes`, if they begin with an entry that starts at or before `offset`.
#[inline]
const fn started(bytes: &[u8], offset: u32) -> Option<&[u8]> {
    if some!(read_number(bytes)).0 <= offset { Some(bytes) } else { None }
}

/// Skips to the next entry's first byte, which is most likely among the first `NEAR`.
#[inline]
const fn seek<const NEAR: usize>(mut bytes: &[u8]) -> &[u8] {
    // The distance cannot be predicted, so it pays not to branch on it. On a microcontroller
    // flash matters more, so this is left out.
    if let (Some(near), false) = (bytes.first_chunk::<NEAR>(), cfg!(target_os = "none")) {
        let start_bits = to_word(near) & to_word(&[START_BIT; NEAR]);
        if start_bits != 0 {
            return bytes.split_at((start_bits.trailing_zeros() / u8::BITS) as usize).1;
        }
    }
    while let [byte, rest @ ..] = bytes {
        if *byte & START_BIT != 0 {
            break;
        }
        bytes = rest;
    }
    bytes
}

/// Up to eight bytes, little-endian.
#[inline]
const fn to_word<const LEN: usize>(bytes: &[u8; LEN]) -> u64 {
    let mut word = [0; 8];
    if let Some(front) = word.first_chunk_mut() {
        *front = *bytes;
    }
    u64::from_le_bytes(word)
}
