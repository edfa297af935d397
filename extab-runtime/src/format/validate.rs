//! Checking packed bytes that came from elsewhere.

use crate::entry::Entry;
use crate::entry::field::{Field, MAX_NUMBER_LEN};
use crate::error::Error;
use crate::error::cause::{Item, TableCause};
use crate::format::codec::{MORE_BIT, START_BIT, append_group, from_numbers};
use crate::format::rules::{Bounds, check_order};

#[inline]
pub(crate) const fn validate(bytes: &[u8], bounds: Option<Bounds>) -> Result<(), Error> {
    let len = bytes.len();
    let mut previous = Entry::EMPTY;
    let (mut index, mut at) = (0, 0);
    // A macro, since each call counts towards rustc's limit on const evaluation.
    macro_rules! number {
        ($field:expr) => {{
            let (first, mut value) = (at, 0);
            loop {
                if at >= len {
                    return Err(error(index, TableCause::Truncated($field), at));
                }
                let byte = bytes[at];
                match (matches!($field, Field::Start) && at == first, byte & START_BIT != 0) {
                    (true, false) => {
                        return Err(error(index, TableCause::MissingStartBit(byte), at));
                    }
                    (false, true) => {
                        return Err(error(index, TableCause::StrayStartBit($field, byte), at));
                    }
                    _ => {}
                }
                value = append_group!(value, byte);
                at += 1;
                if byte & MORE_BIT == 0 {
                    break value;
                } else if at - first == MAX_NUMBER_LEN {
                    return Err(error(index, TableCause::NumberTooLong($field), at - 1));
                }
            }
        }};
    }
    while at < len {
        let first = at;
        let entry = from_numbers([
            number!(Field::Start),
            number!(Field::Length),
            number!(Field::Target),
            number!(Field::Depth),
        ]);
        if let Err(cause) = check_order(&previous, &entry) {
            return Err(error(index, cause, first).against(index - 1));
        }
        if let Some(bounds) = bounds {
            if let Err(cause) = bounds.check(&entry) {
                return Err(error(index, cause, first));
            }
        }
        previous = entry;
        index += 1;
    }
    Ok(())
}

const fn error(index: usize, cause: TableCause, byte: usize) -> Error {
    Error::of(Item::Entry, index, cause).at_byte(byte)
}
