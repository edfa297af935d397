//! CPython's method, written for this benchmark: bisect until 40 bytes remain, then scan. Like
//! CPython, it checks no bounds and decodes only the numbers that it needs.

use crate::answer::Answer;

const SCAN_LEN: isize = 40;

struct Reader(*const u8);

impl Reader {
    #[inline]
    unsafe fn byte(&mut self) -> u8 {
        // SAFETY: the caller is inside an entry.
        unsafe {
            self.0 = self.0.add(1);
            *self.0.sub(1)
        }
    }

    #[inline]
    unsafe fn number(&mut self) -> u32 {
        let mut value = 0;
        loop {
            // SAFETY: the caller is at a number, and this stops at its last byte.
            let byte = unsafe { self.byte() };
            value = value << 6 | u32::from(byte & 0x3f);
            if byte & 0x40 == 0 {
                return value;
            }
        }
    }
}

/// # Safety
///
/// `table` must be valid.
#[inline]
pub unsafe fn lookup(table: &[u8], offset: u32) -> Option<Answer> {
    let (mut low, mut high) = (table.as_ptr_range().start, table.as_ptr_range().end);
    // SAFETY: a valid table begins with a start bit and holds whole entries, and `low` and `high`
    // are always at the edge of one.
    unsafe {
        if high.offset_from(low) > SCAN_LEN && Reader(low).number() > offset {
            return None;
        }
        while high.offset_from(low) > SCAN_LEN {
            let mut middle = low.offset(high.offset_from(low) / 2);
            while *middle & 0x80 == 0 {
                middle = middle.sub(1);
            }
            if Reader(middle).number() > offset {
                high = middle;
            } else {
                low = middle;
            }
        }
        let mut reader = Reader(low);
        while reader.0 < high {
            let start = reader.number();
            if start > offset {
                break;
            }
            if start + reader.number() > offset {
                let (target, last) = (reader.number(), reader.number());
                return Some(Answer { target, depth: last >> 1, lasti: last & 1 != 0 });
            }
            while reader.0 < high && *reader.0 & 0x80 == 0 {
                reader.byte();
            }
        }
        None
    }
}
