//! Where the listing prints an error, and which other instructions it marks for that error.

use alloc::vec::Vec;
use core::fmt;

use crate::entry::Entry;
use crate::error::cause::{BuilderCause, Item, TableCause};
use crate::error::code::{CodeCause, CodeError, Edge, Path, Position};
use crate::error::{Cause, Error};

/// The part that an instruction plays in a message.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Mark {
    Handler,
    Enters,
    GivesDepth,
    Target,
    Contains(u32),
    GoesTo(u32),
}

/// Offsets of instructions, each with its mark.
pub(super) type Marks = Vec<(u32, Mark)>;

impl fmt::Display for Mark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Handler => f.write_str("the handler"),
            Self::Enters => f.write_str("enters the block"),
            Self::GivesDepth => f.write_str("gives the handler its depth"),
            Self::Target => f.write_str("the target of the jump"),
            Self::Contains(offset) => write!(f, "contains {offset}"),
            Self::GoesTo(offset) => write!(f, "goes to {offset}"),
        }
    }
}

/// Returns an offset in the instruction to print `error` under, and adds the error's marks.
pub(super) fn place(error: &Error, rows: &[Entry], marks: &mut Marks) -> u32 {
    let CodeError { offset, mut cause } = match error.cause {
        Cause::Code(in_code) => in_code,
        Cause::Table(TableCause::Builder(
            BuilderCause::Unbound { entered, .. } | BuilderCause::LeftOpen { entered, .. },
        )) => return entered,
        Cause::Table(_) => return error.entry().map_or(u32::MAX, |row| rows[row].start),
    };
    let mut mark = |at, mark| marks.extend((at != offset).then_some((at, mark)));
    let goes_here = |edge: Edge| Some((edge.source()?, Mark::GoesTo(offset)));
    let of_path = |path: Path| {
        goes_here(path.edge).into_iter().chain(path.origin.map(|it| (it.target, Mark::Handler)))
    };
    match cause {
        CodeCause::Misplaced(_, Position::Inside { start, .. }, row)
            if error.item == Item::Block =>
        {
            mark(start, Mark::Contains(offset));
            return row.start;
        }
        CodeCause::Misplaced(_, Position::Inside { .. }, _) => return offset,
        CodeCause::Misplaced(.., row) => return row.start,
        CodeCause::BadBranch { target, position: Position::Inside { start, .. } } => {
            mark(start, Mark::Contains(target));
        }
        CodeCause::Disagreement(first, second) => {
            of_path(first).chain(of_path(second)).for_each(|(at, it)| mark(at, it));
        }
        // These two name a path only if it comes from a handler.
        CodeCause::Underflow { path, .. } | CodeCause::PopsKeptValue { path, .. } => {
            path.origin.iter().flat_map(|_| of_path(path)).for_each(|(at, it)| mark(at, it));
        }
        CodeCause::NoDepth(row) => mark(row.start, Mark::GivesDepth),
        CodeCause::DifferentBlocks { paths, .. } => {
            for open in paths {
                let entered = (open.count > 0).then_some((open.entered, Mark::Enters));
                goes_here(open.edge).into_iter().chain(entered).for_each(|(at, it)| mark(at, it));
            }
        }
        _ => {}
    }
    if let Some(row) = cause.row() {
        mark(row.target, Mark::Handler);
        if error.item == Item::Block {
            mark(row.start, Mark::Enters);
        }
    }
    offset
}
