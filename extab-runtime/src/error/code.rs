//! What can be wrong with code, or with a table against its code.

use crate::entry::Entry;
use crate::entry::field::Field;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct CodeError {
    pub offset: u32,
    pub cause: CodeCause,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum CodeCause {
    NoCode,
    Invalid,
    ZeroLength,
    TooLong,
    SecondBranch,
    /// The step has `always_raises`, and also `never_raises` or a branch.
    Contradiction,
    CaseCount {
        declared: u32,
        given: u32,
    },
    TooManyCases,
    StrayCase,
    /// The row's field, which is the offset at fault, is not where an instruction starts.
    Misplaced(Field, Position, Entry),
    BadBranch {
        target: u32,
        position: Position,
    },
    RunsOff,
    Overflow,
    /// The path that reached the instruction first, and a path with another depth.
    Disagreement(Path, Path),
    Underflow {
        pops: u32,
        path: Path,
    },
    PopsKeptValue {
        pops: u32,
        path: Path,
        row: Entry,
    },
    /// The row covers the instruction, but takes its depth from one that is not reached.
    NoDepth(Entry),
    CatchesItself(Entry),
    RaisesForEver(Entry),
    #[cfg(feature = "alloc")]
    BlockOnCase,
    #[cfg(feature = "alloc")]
    LeavesTooMany {
        count: u32,
        open: u32,
    },
    #[cfg(feature = "alloc")]
    DifferentBlocks {
        paths: [OpenBlocks; 2],
        only_in_lasti: bool,
    },
}

/// Where an offset is, if no instruction starts there.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Position {
    Inside { start: u32, end: u32, is_last: bool },
    Outside { code_len: u32 },
}

/// How execution reaches an instruction, and with what stack depth.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Path {
    pub edge: Edge,
    pub depth: u32,
    /// The handler at which the path begins, unless it begins at an entry point.
    pub origin: Option<Origin>,
}

/// The last edge of a path. A number is the offset of the instruction that the edge comes from.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Edge {
    Start,
    EntryPoint,
    Handler,
    FallThrough(u32),
    Branch(u32),
}

/// A handler, and the values that it starts with.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Origin {
    pub target: u32,
    pub kept: u32,
    pub lasti: bool,
    pub receives: u32,
}

/// How many blocks are open along an edge, and where the innermost was entered, if any is.
#[cfg(feature = "alloc")]
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct OpenBlocks {
    pub edge: Edge,
    pub count: u32,
    pub entered: u32,
}

impl Path {
    /// A path of which only the depth is known so far. `verify/paths.rs` fills in the rest.
    pub const fn with_depth(depth: u32) -> Self {
        Self { edge: Edge::EntryPoint, depth, origin: None }
    }
}

impl Edge {
    pub const fn source(self) -> Option<u32> {
        if let Self::FallThrough(from) | Self::Branch(from) = self { Some(from) } else { None }
    }
}

impl Origin {
    pub const fn of(row: &Entry, receives: u32) -> Self {
        Self { target: row.target, kept: row.depth, lasti: row.lasti, receives }
    }
}

impl CodeCause {
    pub const fn at(self, offset: u32) -> CodeError {
        CodeError { offset, cause: self }
    }

    /// The row that the cause is about, if there is one.
    pub const fn row(&mut self) -> Option<&mut Entry> {
        match self {
            Self::Misplaced(.., row)
            | Self::PopsKeptValue { row, .. }
            | Self::NoDepth(row)
            | Self::CatchesItself(row)
            | Self::RaisesForEver(row) => Some(row),
            _ => None,
        }
    }

    pub const fn is_about_paths(&self) -> bool {
        matches!(self, Self::Disagreement(..) | Self::Underflow { .. })
    }

    /// Whether two rows give one handler different depths.
    pub const fn is_shared_handler(&self) -> bool {
        use Edge::Handler;
        matches!(self, Self::Disagreement(Path { edge: Handler, .. }, Path { edge: Handler, .. }))
    }

    /// The path that falls into a handler, and the handler's own, if those two disagree.
    pub const fn fall_into_handler(&self) -> Option<(&Path, &Path)> {
        let Self::Disagreement(first, second) = self else { return None };
        match (first.edge, second.edge) {
            (Edge::FallThrough(_), Edge::Handler) => Some((first, second)),
            (Edge::Handler, Edge::FallThrough(_)) => Some((second, first)),
            _ => None,
        }
    }
}
