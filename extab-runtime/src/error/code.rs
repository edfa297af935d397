//! What can be wrong with code, or with a table against its code.

use crate::entry::Entry;
use crate::entry::field::Field;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct CodeError {
    pub offset: u32,
    pub cause: CodeCause,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum CodeCause {
    NoCode,
    Invalid,
    ZeroLength,
    TooLong,
    SecondBranch,
    CaseCount {
        declared: u32,
        given: u32,
    },
    TooManyCases,
    StrayCase,
    /// The row's field, which is the offset at fault, is not where an instruction begins.
    Misplaced(Field, Position, Entry),
    BadBranch {
        target: u32,
        position: Position,
    },
    RunsOff,
    Overflow,
    /// These two carry the row from whose handler control came, if it did.
    Disagreement(Arrival, Arrival, Option<Entry>),
    Underflow {
        depth: u32,
        pops: u32,
        handler: Option<Entry>,
    },
    Exposed {
        leaves: u32,
        handler: Entry,
    },
    CatchesItself(Entry),
}

/// Why no instruction begins at an offset.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Position {
    Inside { start: u32, end: u32 },
    Outside { code_len: u32 },
}

/// How control comes to an instruction, and with how many values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Arrival {
    pub way: Way,
    pub depth: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Way {
    Start,
    EntryPoint,
    Handler,
    After(u32),
    Branch(u32),
}

impl CodeCause {
    pub const fn at(self, offset: u32) -> CodeError {
        CodeError { offset, cause: self }
    }

    /// The row that is to blame, if one is.
    pub const fn row(&mut self) -> Option<&mut Entry> {
        match self {
            Self::Misplaced(.., row) | Self::Exposed { handler: row, .. } => Some(row),
            Self::CatchesItself(row) => Some(row),
            Self::Disagreement(.., row) | Self::Underflow { handler: row, .. } => row.as_mut(),
            _ => None,
        }
    }
}
