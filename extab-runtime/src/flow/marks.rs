//! Where the listing prints an error, and which other instructions it marks for that error.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::entry::Entry;
use crate::error::cause::{BuilderCause, Item, TableCause};
use crate::error::code::{CodeCause, CodeError, Position};
use crate::error::{Cause, Error};

/// Offsets of instructions, each with the part that it plays in a message.
pub(super) type Marks = Vec<(u32, String)>;

pub(super) const THE_HANDLER: &str = "the handler";
pub(super) const ENTERS: &str = "enters the block";

/// Returns an offset in the instruction to print `error` under, and adds the error's marks.
pub(super) fn place(error: &Error, rows: &[Entry], marks: &mut Marks) -> u32 {
    let CodeError { offset, mut cause } = match error.cause {
        Cause::Code(in_code) => in_code,
        Cause::Table(TableCause::Builder(
            BuilderCause::Unbound { entered, .. } | BuilderCause::LeftOpen { entered, .. },
        )) => return entered,
        Cause::Table(_) => return error.entry().map_or(u32::MAX, |row| rows[row].start),
    };
    let mut mark = |at: Option<u32>, text: &str| {
        marks.extend(at.filter(|at| *at != offset).map(|at| (at, text.into())));
    };
    let goes_here = &format!("goes to {offset}");
    match cause {
        CodeCause::Misplaced(_, Position::Inside { start, .. }, row)
            if error.item == Item::Block =>
        {
            mark(Some(start), &format!("contains {offset}"));
            return row.start;
        }
        CodeCause::Misplaced(_, Position::Inside { .. }, _) => return offset,
        CodeCause::Misplaced(.., row) => return row.start,
        CodeCause::BadBranch { target, position: Position::Inside { start, .. } } => {
            mark(Some(start), &format!("contains {target}"));
        }
        CodeCause::Disagreement(first, second) => {
            for path in [first, second] {
                mark(path.edge.source(), goes_here);
                mark(path.origin.map(|origin| origin.target), THE_HANDLER);
            }
        }
        // These two name a path only if it comes from a handler.
        CodeCause::Underflow { path, .. } | CodeCause::PopsKeptValue { path, .. } => {
            mark(path.origin.and(path.edge.source()), goes_here);
            mark(path.origin.map(|origin| origin.target), THE_HANDLER);
        }
        CodeCause::NoDepth(row) => mark(Some(row.start), "gives the handler its depth"),
        CodeCause::DifferentBlocks { paths, .. } => {
            for open in paths {
                mark(open.edge.source(), goes_here);
                mark((open.count > 0).then_some(open.entered), ENTERS);
            }
        }
        _ => {}
    }
    if let Some(row) = cause.row() {
        mark(Some(row.target), THE_HANDLER);
        mark((error.item == Item::Block).then_some(row.start), ENTERS);
    }
    offset
}
