//! Checking packed bytes that came from elsewhere.

use crate::entry::Entry;
use crate::entry::field::{Field, MAX_NUMBER_LEN};
use crate::error::Error;
use crate::error::cause::{Item, TableCause};
use crate::format::codec::{MORE_BIT, START_BIT, append_group, from_numbers};
use crate::format::rules::{Bounds, bounds_fault, disorder, in_order};

#[inline]
pub(crate) const fn validate(bytes: &[u8], bounds: Option<Bounds>) -> Result<(), Error> {
    let len = bytes.len();
    let mut previous = Entry::EMPTY;
    let (mut index, mut at) = (0, 0);
    macro_rules! fail {
        ($cause:expr, $byte:expr) => {
            return Err(Error::of(Item::Entry, index, $cause).at_byte($byte))
        };
    }
    // A macro, since each call counts towards rustc's limit on const evaluation.
    macro_rules! number {
        ($field:expr) => {{
            let (first, mut value) = (at, 0);
            loop {
                if at >= len {
                    fail!(TableCause::Truncated($field), at);
                }
                let byte = bytes[at];
                match (matches!($field, Field::Start) && at == first, byte & START_BIT != 0) {
                    (true, false) => fail!(TableCause::MissingStartBit(byte), at),
                    (false, true) => fail!(TableCause::StrayStartBit($field, byte), at),
                    _ => {}
                }
                value = append_group!(value, byte);
                at += 1;
                if byte & MORE_BIT == 0 {
                    break value;
                } else if at - first == MAX_NUMBER_LEN {
                    fail!(TableCause::NumberTooLong($field), at - 1);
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
        if !in_order!(previous.end, entry) {
            let cause = disorder(&previous, &entry);
            return Err(Error::of(Item::Entry, index, cause).against(index - 1).at_byte(first));
        }
        if let Some(bounds) = bounds {
            if let Some(cause) = bounds_fault!(bounds, entry) {
                fail!(cause, first);
            }
        }
        previous = entry;
        index += 1;
    }
    Ok(())
}
