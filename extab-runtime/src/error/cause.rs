//! What can be wrong with a table on its own.

use crate::entry::Range;
use crate::entry::field::Field;

/// What the indices in an error count.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(not(feature = "alloc"), allow(dead_code, reason = "the last two need the heap"))]
pub(crate) enum Item {
    Entry,
    Region,
    Clause,
    Handler,
    Block,
}

/// Where two ranges are given, the first is the one at fault.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum TableCause {
    Truncated(Field),
    MissingStartBit(u8),
    StrayStartBit(Field, u8),
    NumberTooLong(Field),
    Empty(Range),
    Reversed(Range),
    TooLarge(Field, u32),
    Duplicate(Range),
    Disorder(Range, Range),
    Overlap(Range, Range),
    Crossing(Range, Range),
    Ambiguous(Range),
    Hidden(Range, Range),
    /// Hidden, and listing it earlier may only hide another.
    Unreachable(Range, Range),
    EndOutsideCode {
        range: Range,
        code_len: u32,
    },
    TargetOutsideCode {
        target: u32,
        code_len: u32,
    },
    StackTooSmall {
        depth: u32,
        lasti: bool,
        stack_size: u64,
    },
    BufferTooSmall {
        needed: usize,
        len: usize,
    },
    ScratchTooSmall {
        needed: usize,
        len: usize,
    },
    /// An entry's range before and after it was relocated.
    #[cfg(feature = "alloc")]
    Reordered(Range, Range),
    #[cfg(feature = "alloc")]
    Builder(BuilderCause),
}

#[cfg(feature = "alloc")]
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum BuilderCause {
    Foreign,
    NotEntered { offset: u32 },
    NotInnermost { offset: u32, other_entered: u32 },
    Backwards { offset: u32, reached: u32 },
    BoundTwice { target: u32, bound: u32 },
    Inferred,
    Unbound { entered: u32, call: LastCall },
    LeftOpen { entered: u32, call: LastCall },
}

/// The call that makes a table of a `Builder`, which a message names.
///
/// With the name itself in a cause, as a `&str`, tables with constants take a tenth longer to compile.
#[cfg(feature = "alloc")]
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum LastCall {
    Finish,
    FromBuilder,
}
