//! Checking packed bytes that came from elsewhere.

use crate::Entry;
use crate::codec::{Field, MAX_NUMBER_LEN, MORE_BIT, START_BIT, read_entry};
use crate::error::{Cause, Error, Item};
use crate::rules::{Bounds, check_order};

pub(crate) const fn validate(bytes: &[u8], bounds: Option<Bounds>) -> Result<(), Error> {
    let mut rest = bytes;
    let mut previous = Entry::EMPTY;
    let mut index = 0;
    while !rest.is_empty() {
        let at = bytes.len() - rest.len();
        if let Err((cause, byte)) = check_framing(bytes, at) {
            return Err(Error::of(Item::Entry, index, cause).at_byte(byte));
        }
        let Some((entry, after)) = read_entry(rest) else { break };
        if let Err(cause) = check_order(&previous, &entry) {
            return Err(Error::of(Item::Entry, index, cause).against(index - 1).at_byte(at));
        }
        if let Some(bounds) = bounds {
            if let Err(cause) = bounds.check(&entry) {
                return Err(Error::of(Item::Entry, index, cause).at_byte(at));
            }
        }
        (previous, rest) = (entry, after);
        index += 1;
    }
    Ok(())
}

const fn check_framing(bytes: &[u8], first: usize) -> Result<(), (Cause, usize)> {
    let mut fields = [Field::Start, Field::Length, Field::Target, Field::Depth].as_slice();
    let mut at = first;
    let mut number_len = 0;
    while let [field, later_fields @ ..] = fields {
        if at >= bytes.len() {
            return Err((Cause::Truncated(*field), at));
        }
        let byte = bytes[at];
        match (at == first, byte & START_BIT != 0) {
            (true, false) => return Err((Cause::MissingStartBit(byte), at)),
            (false, true) => return Err((Cause::StrayStartBit(*field, byte), at)),
            _ => {}
        }
        number_len += 1;
        if byte & MORE_BIT == 0 {
            (fields, number_len) = (later_fields, 0);
        } else if number_len == MAX_NUMBER_LEN {
            return Err((Cause::NumberTooLong(*field), at));
        }
        at += 1;
    }
    Ok(())
}
