//! Finding an offset in packed bytes.

use crate::Entry;
use crate::codec::{START_BIT, read_entry, read_number};

const SCAN_LEN: usize = 40;

#[inline]
pub(crate) const fn lookup(bytes: &[u8], offset: u32) -> Option<Entry> {
    let mut rest = bisect(bytes, offset);
    while let Some((entry, after)) = read_entry(rest) {
        if offset < entry.end {
            return if entry.start <= offset { Some(entry) } else { None };
        }
        rest = after;
    }
    None
}

#[inline]
const fn bisect(mut bytes: &[u8], offset: u32) -> &[u8] {
    let mut window = bytes.len();
    while window > SCAN_LEN {
        window -= window / 2;
        let Some((_, mut probe)) = bytes.split_at_checked(window) else { continue };
        while let [byte, rest @ ..] = probe {
            if *byte & START_BIT != 0 {
                break;
            }
            probe = rest;
        }
        if matches!(read_number(probe), Some((start, _)) if start <= offset) {
            bytes = probe;
        }
    }
    bytes
}
