//! What makes entries a valid table. The macro and the runtime both ask here.

use crate::entry::field::Field;
use crate::entry::{Entry, stack_needed};
use crate::error::cause::Cause;

/// An entry must cover something, and fit the format.
pub(crate) const fn check_entry(entry: &Entry) -> Result<(), Cause> {
    check!(check_field(Field::Start, entry.start));
    if entry.end < entry.start {
        return Err(Cause::Reversed(entry.range()));
    }
    if entry.is_empty() {
        return Err(Cause::Empty(entry.range()));
    }
    check!(check_field(Field::Length, entry.end - entry.start));
    check!(check_field(Field::Target, entry.target));
    check_field(Field::Depth, entry.depth)
}

pub(crate) const fn check_field(field: Field, value: u32) -> Result<(), Cause> {
    if value > field.max() { Err(Cause::TooLarge(field, value)) } else { Ok(()) }
}

/// An entry must start at or after the end of the one before it.
#[inline]
pub(crate) const fn check_order(previous: &Entry, entry: &Entry) -> Result<(), Cause> {
    if previous.end <= entry.start {
        Ok(())
    } else if entry.same_range(previous) {
        Err(Cause::Duplicate(entry.range()))
    } else if entry.start < previous.start && entry.end <= previous.start {
        Err(Cause::Disorder(entry.range(), previous.range()))
    } else {
        Err(Cause::Overlap(entry.range(), previous.range()))
    }
}

/// The sizes of the code and the stack that a table is for.
#[derive(Clone, Copy)]
pub(crate) struct Bounds {
    pub code_len: u32,
    pub stack_size: u32,
}

impl Bounds {
    /// No valid entry comes near `u32::MAX`, so clamping a limit to it changes no answer.
    pub const fn clamp(limit: u128) -> u32 {
        if limit > u32::MAX as u128 { u32::MAX } else { limit as u32 }
    }

    pub const fn check(self, entry: &Entry) -> Result<(), Cause> {
        let Self { code_len, stack_size } = self;
        let Entry { target, depth, lasti, .. } = *entry;
        if entry.end > code_len {
            Err(Cause::EndOutsideCode { range: entry.range(), code_len })
        } else if target >= code_len {
            Err(Cause::TargetOutsideCode { target, code_len })
        } else if stack_needed(depth, lasti) > stack_size {
            Err(Cause::StackTooSmall { depth, lasti, stack_size })
        } else {
            Ok(())
        }
    }
}
