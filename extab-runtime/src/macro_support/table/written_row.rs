//! A row as written, and its conversion to an entry.

use super::row_error::RowCause;
use crate::entry::Entry;
use crate::entry::field::Field;
use crate::error::notation::Notation;
use crate::format::rules::check_entry;

/// A row's id, start, end, target and depth. The id is its place in the source, which `#[cfg]` on
/// other rows does not change. The numbers are wide enough to hold any mistake, and saturate.
pub type Numbers = [i128; 5];

pub const NO_ROW: Entry = Entry::EMPTY;

/// The rest of a row, in a byte: the forms of a whole table then compile as one string.
pub const fn form(notation: Notation, lasti: bool) -> u8 {
    (notation as u8) << 1 | lasti as u8
}

pub(crate) const LASTI_BIT: u8 = form(Notation::Exclusive, true);

/// Forms up to this one store their numbers as written.
pub(crate) const LAST_PLAIN_FORM: u8 = form(Notation::Exclusive, true);

pub(crate) const fn notation(form: u8) -> Notation {
    [Notation::Exclusive, Notation::Inclusive, Notation::Dis, Notation::Pycdas][form as usize >> 1]
}

/// The entry, which is yet to be checked against the rules.
pub(crate) const fn to_entry(numbers: &Numbers, form: u8) -> Result<Entry, RowCause> {
    let ([_, start, end, target, depth], notation) = (*numbers, notation(form));
    Ok(Entry {
        start: check!(stored(Field::Start, start, notation)),
        end: check!(stored(Field::End, end, notation)),
        target: check!(stored(Field::Target, target, notation)),
        depth: check!(stored(Field::Depth, depth, notation)),
        lasti: form & LASTI_BIT != 0,
    })
}

/// The entry, if the row is valid on its own.
pub const fn valid_entry(numbers: &Numbers, form: u8) -> Option<Entry> {
    match to_entry(numbers, form) {
        Ok(entry) if check_entry(&entry).is_ok() => Some(entry),
        _ => None,
    }
}

pub(crate) const fn stored(
    field: Field,
    written: i128,
    notation: Notation,
) -> Result<u32, RowCause> {
    let (scale, shortfall) = (notation.scale(field) as i128, notation.shortfall(field) as i128);
    if written < 0 {
        Err(RowCause::Negative(field, written))
    } else if written > u32::MAX as i128 - shortfall {
        Err(RowCause::Enormous(field, written))
    } else if written % scale != 0 {
        Err(RowCause::Odd(field, written))
    } else {
        Ok((written / scale + shortfall) as u32)
    }
}
