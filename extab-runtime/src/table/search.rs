//! Finding the entry that covers an offset, in packed bytes.
//!
//! Only the last entry that starts at or before the offset can cover it. The search decodes only
//! the start of each entry until it has found that one. It indexes one byte at a time, because
//! reading words or shrinking a slice is slower.

use crate::entry::Entry;
use crate::format::codec::{MIN_ENTRY_LEN, START_BIT, from_numbers, read_number};

/// At this many bytes, about eleven entries, scanning is as fast as bisecting.
const SCAN_LEN: usize = 64;

/// Inlined, since a call takes a fifth of a short lookup, except where flash matters more.
#[cfg_attr(not(target_os = "none"), inline(always))]
#[cfg_attr(target_os = "none", inline)]
pub(crate) const fn lookup(bytes: &[u8], offset: u32) -> Option<Entry> {
    // The best start so far, and where the rest of its entry is.
    let mut at = 0;
    let mut start = some!(read_number(bytes, &mut at));
    if start > offset {
        return None;
    }
    // No entry that begins `window` bytes after `at`, or later, starts at or before `offset`.
    let mut window = bytes.len();
    while window > SCAN_LEN {
        window -= window / 2;
        match next_start(bytes, at + window) {
            Some(next) if next.0 <= offset => (start, at) = next,
            _ => {}
        }
    }
    loop {
        match next_start(bytes, at + (MIN_ENTRY_LEN - 1)) {
            Some(next) if next.0 <= offset => (start, at) = next,
            _ => break,
        }
    }
    let length = some!(read_number(bytes, &mut at));
    if offset - start >= length {
        return None;
    }
    let target = some!(read_number(bytes, &mut at));
    let depth_lasti = some!(read_number(bytes, &mut at));
    Some(from_numbers([start, length, target, depth_lasti]))
}

/// Reads the start of the first entry that begins at `at` or later.
#[inline]
const fn next_start(bytes: &[u8], mut at: usize) -> Option<(u32, usize)> {
    while at < bytes.len() {
        if bytes[at] & START_BIT != 0 {
            return Some((some!(read_number(bytes, &mut at)), at));
        }
        at += 1;
    }
    None
}
