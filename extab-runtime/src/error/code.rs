//! What can be wrong with code, or with a table against its code.

use crate::entry::Entry;
use crate::entry::field::Field;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct CodeError {
    pub offset: u32,
    pub cause: CodeCause,
    /// The row from whose handler control came, if it did.
    pub origin: Option<Entry>,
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
    Disagreement(Arrival, Arrival),
    Underflow {
        depth: u32,
        pops: u32,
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

/// A 16-bit target has no room for a deeper stack, and narrow counts leave room for more steps.
#[cfg(target_pointer_width = "16")]
pub(crate) type Count = u16;
#[cfg(not(target_pointer_width = "16"))]
pub(crate) type Count = u32;

/// What one way out of an instruction does to the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Effect {
    pub pops: Count,
    pub pushes: Count,
}

impl Effect {
    #[inline]
    pub const fn new(pops: u32, pushes: u32) -> Self {
        #[cfg(target_pointer_width = "16")]
        let (pops, pushes) = (
            if pops >> Count::BITS == 0 { pops as Count } else { Count::MAX },
            if pushes >> Count::BITS == 0 { pushes as Count } else { Count::MAX },
        );
        Self { pops, pushes }
    }
}

impl CodeCause {
    pub const fn at(self, offset: u32) -> CodeError {
        CodeError { offset, cause: self, origin: None }
    }
}

impl CodeError {
    /// The row that is to blame, if one is.
    pub const fn row(&mut self) -> Option<&mut Entry> {
        match &mut self.cause {
            CodeCause::Misplaced(.., row)
            | CodeCause::Exposed { handler: row, .. }
            | CodeCause::CatchesItself(row) => Some(row),
            _ => self.origin.as_mut(),
        }
    }
}
