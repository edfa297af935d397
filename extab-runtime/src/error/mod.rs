//! What is wrong, and where. The text for it is in `messages`.

pub(crate) mod cause;
pub(crate) mod code;
pub(crate) mod messages;
pub(crate) mod notation;
pub(crate) mod text;

use cause::{Item, TableCause};
use code::CodeError;

/// Says why some input does not make a table, or why a table does not fit its code.
///
/// ```
/// # use extab_runtime::{ErrorKind, Table};
/// let error = Table::from_bytes(&[0x80, 0x01, 0x02, 0x40]).unwrap_err();
/// assert_eq!(error.to_string(), "entry 0, byte 4: the table ends before this entry's depth is complete");
/// assert_eq!((error.kind(), error.entry(), error.byte()), (ErrorKind::Malformed, Some(0), Some(4)));
/// ```
///
/// `{}` and `defmt` print a headline of one line. For an error about code, `{:#}` adds notes and a
/// line of help, if the feature `alloc` is on. `{:?}` prints the kind, and the same text as `{:#}`.
/// The wording may change between releases, so match on [`kind`](Self::kind) instead.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Error {
    pub(crate) cause: Cause,
    pub(crate) item: Item,
    // Any of these may be `NONE`. With `Option`s, clippy would tell users that the error is too large.
    index: usize,
    other: usize,
    byte: usize,
}

const NONE: usize = usize::MAX;

const fn unless_none(number: usize) -> Option<usize> {
    if number == NONE { None } else { Some(number) }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Cause {
    Table(TableCause),
    Code(CodeError),
}

/// The kind of an [`Error`], for code that reacts to errors or has no room to print them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum ErrorKind {
    /// The bytes are cut short, have a missing or stray start bit, or have too long a number.
    Malformed,
    /// A range is empty, or ends before it starts.
    InvalidRange,
    /// A number does not fit the packed format.
    TooLarge,
    /// Two entries are out of order or overlap, or two regions cannot be flattened together.
    Conflict,
    /// An entry reaches outside the code or the stack.
    OutOfBounds,
    /// The caller's output buffer or scratch space is too short.
    BufferTooSmall,
    /// A `Builder` was called in an order that describes no table.
    BuilderMisuse,
    /// The code, or the table against the code, breaks a rule of verification.
    Verification,
}

impl Error {
    /// Returns the kind of the error.
    #[must_use]
    pub const fn kind(&self) -> ErrorKind {
        let Cause::Table(cause) = self.cause else { return ErrorKind::Verification };
        match cause {
            TableCause::Truncated(_)
            | TableCause::MissingStartBit(_)
            | TableCause::StrayStartBit(..)
            | TableCause::NumberTooLong(_) => ErrorKind::Malformed,
            TableCause::Empty(_) | TableCause::Reversed(_) => ErrorKind::InvalidRange,
            TableCause::TooLarge(..) => ErrorKind::TooLarge,
            TableCause::Duplicate(_)
            | TableCause::Disorder(..)
            | TableCause::Overlap(..)
            | TableCause::Crossing(..)
            | TableCause::Ambiguous(_)
            | TableCause::Hidden(..)
            | TableCause::Unreachable(..) => ErrorKind::Conflict,
            TableCause::EndOutsideCode { .. }
            | TableCause::TargetOutsideCode { .. }
            | TableCause::StackTooSmall { .. } => ErrorKind::OutOfBounds,
            TableCause::BufferTooSmall { .. } | TableCause::ScratchTooSmall { .. } => {
                ErrorKind::BufferTooSmall
            }
            #[cfg(feature = "alloc")]
            TableCause::Reordered(..) => ErrorKind::Conflict,
            #[cfg(feature = "alloc")]
            TableCause::Builder(_) => ErrorKind::BuilderMisuse,
        }
    }

    /// Returns the number of the entry, region or clause that the error is about, counted from 0 in
    /// the order given. A `Builder` numbers its handlers in the order declared, and blocks are
    /// numbered by their `Enter`s in the order of the code.
    ///
    /// That entry need not be what is wrong. For a faulty instruction, it is the entry that covers the
    /// instruction, or the one from whose handler execution reached it.
    ///
    /// The result is `None` if the error is about a buffer, or about the code alone.
    #[must_use]
    pub const fn entry(&self) -> Option<usize> {
        unless_none(self.index)
    }

    /// Returns the number of the second entry, if the error is about a conflict between two.
    #[must_use]
    pub const fn other_entry(&self) -> Option<usize> {
        unless_none(self.other)
    }

    /// For packed input, returns the position of the bad or missing byte. If the bytes are well
    /// formed, it returns the position at which the faulty entry starts.
    #[must_use]
    pub const fn byte(&self) -> Option<usize> {
        unless_none(self.byte)
    }

    /// For an error of verification, returns the offset of the faulty instruction. If an entry's
    /// start, end or target is not where an instruction starts, it returns that offset.
    #[must_use]
    pub const fn offset(&self) -> Option<u32> {
        match self.cause {
            Cause::Code(error) => Some(error.offset),
            Cause::Table(_) => None,
        }
    }

    pub(crate) const fn new(cause: TableCause) -> Self {
        Self::of(Item::Entry, NONE, cause)
    }

    pub(crate) const fn of(item: Item, index: usize, cause: TableCause) -> Self {
        Self { cause: Cause::Table(cause), item, index, other: NONE, byte: NONE }
    }

    pub(crate) const fn in_code(error: CodeError) -> Self {
        Self::in_row(Item::Entry, NONE, error)
    }

    pub(crate) const fn in_row(item: Item, index: usize, error: CodeError) -> Self {
        Self { cause: Cause::Code(error), item, index, other: NONE, byte: NONE }
    }

    pub(crate) const fn against(self, other: usize) -> Self {
        Self { other, ..self }
    }

    pub(crate) const fn at_byte(self, byte: usize) -> Self {
        Self { byte, ..self }
    }
}

impl core::error::Error for Error {}
