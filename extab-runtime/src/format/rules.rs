//! What makes entries a valid table. The macros and the runtime both ask here.
//!
//! Const evaluation pays dearly for a call, so a rule that it applies to every row is a macro.

use crate::entry::Entry;
use crate::error::cause::TableCause;

/// What is wrong with an entry's range, if it must cover something.
macro_rules! range_fault {
    ($entry:expr) => {{
        use $crate::error::cause::TableCause;
        if $entry.start < $entry.end {
            None
        } else if $entry.is_empty() {
            Some(TableCause::Empty($entry.range()))
        } else {
            Some(TableCause::Reversed($entry.range()))
        }
    }};
}

/// What is wrong with an entry that must cover something, and fit the format.
macro_rules! entry_fault {
    ($entry:expr) => {{
        use $crate::entry::field::{Field, MAX_DEPTH, MAX_NUMBER};
        use $crate::error::cause::TableCause;
        if $entry.start > MAX_NUMBER {
            Some(TableCause::TooLarge(Field::Start, $entry.start))
        } else if let Some(cause) = $crate::format::rules::range_fault!($entry) {
            Some(cause)
        } else if $entry.end - $entry.start > MAX_NUMBER {
            Some(TableCause::TooLarge(Field::Length, $entry.end - $entry.start))
        } else if $entry.target > MAX_NUMBER {
            Some(TableCause::TooLarge(Field::Target, $entry.target))
        } else if $entry.depth > MAX_DEPTH {
            Some(TableCause::TooLarge(Field::Depth, $entry.depth))
        } else {
            None
        }
    }};
}

/// An entry must start at or after the end of the one before it.
macro_rules! in_order {
    ($previous_end:expr, $entry:expr) => {
        $previous_end <= $entry.start
    };
}

/// How an entry reaches outside its `Bounds`.
macro_rules! bounds_fault {
    ($bounds:expr, $entry:expr) => {{
        use $crate::error::cause::TableCause;
        if $entry.end as u64 > $bounds.code_len {
            Some(TableCause::EndOutsideCode {
                range: $entry.range(),
                code_len: $bounds.code_len as u32,
            })
        } else if $entry.target as u64 >= $bounds.code_len {
            Some(TableCause::TargetOutsideCode {
                target: $entry.target,
                code_len: $bounds.code_len as u32,
            })
        } else if $crate::entry::stack_needed!($entry.depth, $entry.lasti) > $bounds.stack_size {
            Some(TableCause::StackTooSmall {
                depth: $entry.depth,
                lasti: $entry.lasti,
                stack_size: $bounds.stack_size,
            })
        } else {
            None
        }
    }};
}

pub(crate) use {bounds_fault, entry_fault, in_order, range_fault};

pub(crate) const fn check_entry(entry: &Entry) -> Result<(), TableCause> {
    match entry_fault!(entry) {
        Some(cause) => Err(cause),
        None => Ok(()),
    }
}

#[cfg(feature = "alloc")]
pub(crate) const fn check_target(target: u32) -> Result<(), TableCause> {
    check_entry(&Entry { end: 1, target, ..Entry::EMPTY })
}

#[inline]
pub(crate) const fn check_order(previous: &Entry, entry: &Entry) -> Result<(), TableCause> {
    if in_order!(previous.end, entry) { Ok(()) } else { Err(disorder(previous, entry)) }
}

/// What is wrong with two entries that are not in order.
#[inline]
pub(crate) const fn disorder(previous: &Entry, entry: &Entry) -> TableCause {
    if entry.same_range(previous) {
        TableCause::Duplicate(entry.range())
    } else if entry.start < previous.start && entry.end <= previous.start {
        TableCause::Disorder(entry.range(), previous.range())
    } else {
        TableCause::Overlap(entry.range(), previous.range())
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
}
