//! What makes entries a valid table. The macros and the runtime share these checks.

use crate::entry::field::{Field, MAX_DEPTH, MAX_NUMBER};
use crate::entry::{Entry, stack_depth_at_handler};
use crate::error::cause::TableCause;

/// An entry must cover something.
#[inline]
pub(crate) const fn check_range(entry: &Entry) -> Result<(), TableCause> {
    if entry.start < entry.end {
        Ok(())
    } else if entry.is_empty() {
        Err(TableCause::Empty(entry.range()))
    } else {
        Err(TableCause::Reversed(entry.range()))
    }
}

/// An entry must cover something, and fit the format.
pub(crate) const fn check_entry(entry: &Entry) -> Result<(), TableCause> {
    if entry.start > MAX_NUMBER {
        Err(TableCause::TooLarge(Field::Start, entry.start))
    } else if let Err(cause) = check_range(entry) {
        Err(cause)
    } else if entry.end - entry.start > MAX_NUMBER {
        Err(TableCause::TooLarge(Field::Length, entry.end - entry.start))
    } else if entry.target > MAX_NUMBER {
        Err(TableCause::TooLarge(Field::Target, entry.target))
    } else if entry.depth > MAX_DEPTH {
        Err(TableCause::TooLarge(Field::Depth, entry.depth))
    } else {
        Ok(())
    }
}

/// A target on its own must fit the format.
#[cfg(feature = "alloc")]
pub(crate) const fn check_target(target: u32) -> Result<(), TableCause> {
    check_entry(&Entry { end: 1, target, ..Entry::EMPTY })
}

/// An entry must start at or after the end of the one before it.
#[inline]
pub(crate) const fn check_order(previous: &Entry, entry: &Entry) -> Result<(), TableCause> {
    if previous.end <= entry.start {
        Ok(())
    } else if entry.same_range(previous) {
        Err(TableCause::Duplicate(entry.range()))
    } else if entry.start < previous.start && entry.end <= previous.start {
        Err(TableCause::Disorder(entry.range(), previous.range()))
    } else {
        Err(TableCause::Overlap(entry.range(), previous.range()))
    }
}

/// The sizes of the code and the stack that a table is for.
#[derive(Clone, Copy)]
pub(crate) struct Bounds {
    pub code_len: u64,
    pub stack_size: u64,
}

impl Bounds {
    pub const fn new(code_len: usize, stack_size: usize) -> Self {
        Self { code_len: code_len as u64, stack_size: stack_size as u64 }
    }

    /// An entry must lie inside the code, and its handler fit the stack.
    #[inline]
    pub const fn check(&self, entry: &Entry) -> Result<(), TableCause> {
        let Entry { end, target, depth, lasti, .. } = *entry;
        let code_len = self.code_len as u32;
        if end as u64 > self.code_len {
            Err(TableCause::EndOutsideCode { range: entry.range(), code_len })
        } else if target as u64 >= self.code_len {
            Err(TableCause::TargetOutsideCode { target, code_len })
        } else if stack_depth_at_handler(depth, lasti, 1) > self.stack_size {
            Err(TableCause::StackTooSmall { depth, lasti, stack_size: self.stack_size })
        } else {
            Ok(())
        }
    }
}
