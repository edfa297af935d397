//! What is wrong, and where. The words for it are in `words`.

pub(crate) mod cause;
pub(crate) mod code;
pub(crate) mod messages;
pub(crate) mod notation;
pub(crate) mod text;

use core::fmt;

use cause::{Item, TableCause};
use code::{CodeCause, CodeError};

/// Why bytes, entries, regions or calls to a `Builder` do not make a table, or why a table does
/// not fit its code.
///
/// `Display` gives the place, the cause with its numbers, and often the way out:
///
/// ```
/// # use extab_runtime::{ErrorKind, Table};
/// let error = Table::from_bytes(&[0x80, 0x01, 0x02, 0x40]).unwrap_err();
/// assert_eq!(error.to_string(), "entry 0, byte 4: the table ends before this entry's depth is complete");
/// assert_eq!((error.kind(), error.entry(), error.byte()), (ErrorKind::Malformed, Some(0), Some(4)));
/// ```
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Cause {
    Table(TableCause),
    Code(CodeError),
}

/// The class of an [`Error`], for code that reacts to one or cannot afford to print it.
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
    /// The class of the error.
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

    /// The entry, region or clause at fault, counted from 0 in the order given. For a `Builder`,
    /// the handler, in the order declared, and for blocks the `Enter`, in the order of the code.
    /// `None` if a buffer is at fault, or the code alone.
    #[must_use]
    pub const fn entry(&self) -> Option<usize> {
        unless_none(self.index)
    }

    /// The one that [`entry`](Self::entry) conflicts with, if the error is about two.
    #[must_use]
    pub const fn other_entry(&self) -> Option<usize> {
        unless_none(self.other)
    }

    /// For packed input, the position of the bad or missing byte, or else of the first byte of
    /// the entry at fault.
    #[must_use]
    pub const fn byte(&self) -> Option<usize> {
        unless_none(self.byte)
    }

    /// For an error of verification, the offset at fault: that of an instruction, or the start,
    /// end or target of an entry that is not where an instruction begins.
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

    /// An error that was found while looking at a row, which is named if it may be to blame.
    pub(crate) const fn in_row(item: Item, index: usize, mut error: CodeError) -> Self {
        let is_depth =
            matches!(error.cause, CodeCause::Disagreement(..) | CodeCause::Underflow(..));
        let index = if is_depth || error.cause.row().is_some() { index } else { NONE };
        Self { cause: Cause::Code(error), item, index, other: NONE, byte: NONE }
    }

    #[cfg(feature = "alloc")]
    pub(crate) const fn caused_by(self, cause: TableCause) -> Self {
        Self { cause: Cause::Table(cause), ..self }
    }

    pub(crate) const fn against(self, other: usize) -> Self {
        Self { other, ..self }
    }

    pub(crate) const fn at_byte(self, byte: usize) -> Self {
        Self { byte, ..self }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Error")
            .field("cause", &self.cause)
            .field("entry", &self.entry())
            .field("other_entry", &self.other_entry())
            .field("byte", &self.byte())
            .finish()
    }
}

impl core::error::Error for Error {}
