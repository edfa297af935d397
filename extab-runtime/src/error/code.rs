//! What can be wrong with code, or with a table against its code.

use crate::entry::Entry;
use crate::entry::field::Field;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct CodeError {
    pub offset: u32,
    pub cause: CodeCause,
    pub origin: Option<Origin>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum CodeCause {
    NoCode,
    Invalid,
    ZeroLength,
    TooLong,
    SecondBranch,
    /// It always raises, and yet never does or has a branch.
    Contradiction,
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
    Disagreement(Path, Path),
    Underflow(Effect, Path),
    /// `most` is what the row could keep. It is shared if other rows have its handler.
    PopsKeptValue {
        leaves: u32,
        pops: u32,
        row: Entry,
        most: u32,
        is_shared: bool,
    },
    /// The row covers the instruction, but control has not come to where it takes its depth from.
    NoDepth {
        row: Entry,
        most: u32,
    },
    CatchesItself(Entry),
    RaisesForEver(Entry),
    /// With the offset of a handler that begins by leaving a block, if one does.
    #[cfg(feature = "alloc")]
    Block(BlockCause, Option<u32>),
}

#[cfg(feature = "alloc")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum BlockCause {
    OnCase,
    NotOpen {
        count: u32,
        level: u32,
    },
    /// One way comes with the block that was entered at this offset, and another without.
    StillOpen {
        entered: u32,
        with: Edge,
        without: Edge,
    },
}

/// Where an offset is, if no instruction begins there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Position {
    Inside { start: u32, end: u32 },
    Outside { code_len: u32 },
}

/// How control comes to an instruction, and with how many values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Path {
    pub edge: Edge,
    pub depth: u32,
    /// For a way from another instruction.
    pub counts: Counts,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Edge {
    Start,
    EntryPoint,
    Handler,
    FallThrough(u32),
    Branch(u32),
}

/// What the step at an offset says, which may be the true cause.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Counts {
    pub offset: u32,
    pub effect: Effect,
}

impl Path {
    pub const UNKNOWN: Self = Self {
        edge: Edge::Start,
        depth: 0,
        counts: Counts { offset: 0, effect: Effect { pops: 0, pushes: 0 } },
    };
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

/// The handler from which control came to the instruction at fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Origin {
    pub row: Entry,
    pub receives: u32,
    pub advice: Advice,
}

/// What that handler most likely needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Advice {
    /// Nothing: the advice is as for any other code.
    None,
    /// To begin as another row has it begin.
    Share,
    /// Not to be run into, or not to run into another.
    Separate,
    /// To begin as the code that branches to it does.
    Receive,
    Pop,
    Push {
        may_lack_lasti: bool,
    },
    KeepMore {
        may_lack_lasti: bool,
    },
    Lasti,
    LastiOrKeepLess,
}

impl CodeCause {
    pub const fn at(self, offset: u32) -> CodeError {
        CodeError { offset, cause: self, origin: None }
    }

    /// The row that it quotes, if it does.
    pub const fn row(&mut self) -> Option<&mut Entry> {
        match self {
            Self::Misplaced(.., row)
            | Self::PopsKeptValue { row, .. }
            | Self::NoDepth { row, .. }
            | Self::CatchesItself(row)
            | Self::RaisesForEver(row) => Some(row),
            _ => None,
        }
    }
}
