//! Finding an offset in packed bytes.

use crate::Entry;
use crate::codec::{START_BIT, from_numbers, read_number};

/// At this many bytes, about seven entries, scanning is as fast as bisecting.
const SCAN_LEN: usize = 40;

#[inline]
pub(crate) const fn lookup(bytes: &[u8], offset: u32) -> Option<Entry> {
    let mut next = bisect(bytes, offset);
    loop {
        let (start, rest) = some!(read_number(next));
        let distance = some!(offset.checked_sub(start));
        let (length, rest) = some!(read_number(rest));
        if distance < length {
            let (target, rest) = some!(read_number(rest));
            let (depth_lasti, _) = some!(read_number(rest));
            return Some(from_numbers([start, length, target, depth_lasti]));
        }
        // The two numbers that are not needed take at least a byte each.
        next = seek(some!(rest.split_at_checked(2)).1);
    }
}

/// Drops entries from the front, until few are left that start at or before `offset`.
#[inline]
const fn bisect(mut bytes: &[u8], offset: u32) -> &[u8] {
    // No entry that begins `window` bytes in, or later, starts at or before `offset`.
    let mut window = bytes.len();
    while window > SCAN_LEN {
        window -= window / 2;
        let Some((_, middle)) = bytes.split_at_checked(window) else { continue };
        let probe = seek(leap(middle));
        if matches!(read_number(probe), Some((start, _)) if start <= offset) {
            bytes = probe;
        }
    }
    bytes
}

/// Skips to the next entry's first byte.
#[inline]
const fn seek(mut bytes: &[u8]) -> &[u8] {
    while let [byte, rest @ ..] = bytes {
        if *byte & START_BIT != 0 {
            break;
        }
        bytes = rest;
    }
    bytes
}

/// Does the first eight steps of `seek` at once, where how many it takes cannot be predicted.
/// Small chips would pay for this in flash and gain nothing.
#[inline]
const fn leap(bytes: &[u8]) -> &[u8] {
    match bytes.first_chunk() {
        Some(word) if usize::BITS >= u64::BITS => {
            let start_bits = u64::from_le_bytes(*word) & u64::from_le_bytes([START_BIT; 8]);
            bytes.split_at((start_bits.trailing_zeros() / u8::BITS) as usize).1
        }
        _ => bytes,
    }
}
