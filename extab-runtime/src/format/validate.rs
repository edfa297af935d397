//! Checking packed bytes that came from elsewhere.

use crate::entry::Entry;
use crate::entry::field::{Field, MAX_NUMBER_LEN};
use crate::error::Error;
use crate::error::cause::{Cause, Item};
use crate::format::codec::{MORE_BIT, START_BIT, append_group, from_numbers};
use crate::format::rules::{Bounds, check_order};

/// What is wrong with the framing, and at which byte.
type Framed<T> = Result<T, (Cause, usize)>;

#[inline]
pub(crate) const fn validate(bytes: &[u8], bounds: Option<Bounds>) -> Result<(), Error> {
    let mut previous = Entry::EMPTY;
    let (mut index, mut at) = (0, 0);
    while at < bytes.len() {
        let (entry, after) = match checked_entry(bytes, at) {
            Ok(read) => read,
            Err((cause, byte)) => return Err(Error::of(Item::Entry, index, cause).at_byte(byte)),
        };
        if let Err(cause) = check_order(&previous, &entry) {
            return Err(Error::of(Item::Entry, index, cause).against(index - 1).at_byte(at));
        }
        if let Some(bounds) = bounds {
            if let Err(cause) = bounds.check(&entry) {
                return Err(Error::of(Item::Entry, index, cause).at_byte(at));
            }
        }
        (previous, at) = (entry, after);
        index += 1;
    }
    Ok(())
}

#[inline]
const fn checked_entry(bytes: &[u8], at: usize) -> Framed<(Entry, usize)> {
    let (start, at) = check!(checked_number(bytes, at, Field::Start));
    let (length, at) = check!(checked_number(bytes, at, Field::Length));
    let (target, at) = check!(checked_number(bytes, at, Field::Target));
    let (depth_lasti, at) = check!(checked_number(bytes, at, Field::Depth));
    Ok((from_numbers([start, length, target, depth_lasti]), at))
}

/// The number at `first`, and where it ends.
#[inline]
const fn checked_number(bytes: &[u8], first: usize, field: Field) -> Framed<(u32, usize)> {
    let (mut value, mut len) = (0, 0);
    loop {
        let at = first + len;
        if at >= bytes.len() {
            return Err((Cause::Truncated(field), at));
        }
        let byte = bytes[at];
        match (len == 0 && matches!(field, Field::Start), byte & START_BIT != 0) {
            (true, false) => return Err((Cause::MissingStartBit(byte), at)),
            (false, true) => return Err((Cause::StrayStartBit(field, byte), at)),
            _ => {}
        }
        value = append_group(value, byte);
        len += 1;
        if byte & MORE_BIT == 0 {
            return Ok((value, at + 1));
        }
        if len == MAX_NUMBER_LEN {
            return Err((Cause::NumberTooLong(field), at));
        }
    }
}
