//! Where the listing prints an error, and which other instructions it points at for that error.

use alloc::vec::Vec;
use core::fmt;

use crate::entry::Entry;
use crate::error::cause::{BuilderCause, Item, TableCause};
use crate::error::code::{CodeCause, CodeError, Path, Position};
use crate::error::{Cause, Error};

/// The part that an instruction plays in a message. Several on one line are printed in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    Handler,
    Enters,
    GivesDepth,
    Target,
    Contains(u32),
    GoesTo(u32),
}

/// Offsets of instructions, each with its role.
pub(super) type Roles = Vec<(u32, Role)>;

impl fmt::Display for Role {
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

/// Returns an offset in the instruction to print `error` under, and adds the error's roles.
pub(super) fn place(error: &Error, rows: &[Entry], roles: &mut Roles) -> u32 {
    let CodeError { offset, mut cause } = match error.cause {
        Cause::Code(in_code) => in_code,
        Cause::Table(TableCause::Builder(
            BuilderCause::Unbound { entered, .. } | BuilderCause::LeftOpen { entered, .. },
        )) => return entered,
        Cause::Table(_) => return error.entry().map_or(u32::MAX, |row| rows[row].start),
    };
    let mut add = |at: u32, role: Role| {
        if at != offset {
            roles.push((at, role));
        }
    };
    let mut add_path = |path: Path| {
        if let Some(from) = path.edge.source() {
            add(from, Role::GoesTo(offset));
        }
        if let Some(origin) = path.origin {
            add(origin.target, Role::Handler);
        }
    };
    match cause {
        CodeCause::Misplaced(_, Position::Inside { start, .. }, row)
            if error.item == Item::Block =>
        {
            add(start, Role::Contains(offset));
            return row.start;
        }
        CodeCause::Misplaced(_, Position::Inside { .. }, _) => return offset,
        CodeCause::Misplaced(.., row) => return row.start,
        CodeCause::BadBranch { target, position: Position::Inside { start, .. } } => {
            add(start, Role::Contains(target));
        }
        CodeCause::Disagreement(first, second) => {
            add_path(first);
            add_path(second);
        }
        // These two name a path only if it comes from a handler.
        CodeCause::Underflow { path, .. } | CodeCause::PopsKeptValue { path, .. }
            if path.origin.is_some() =>
        {
            add_path(path);
        }
        CodeCause::NoDepth(row) => add(row.start, Role::GivesDepth),
        CodeCause::DifferentBlocks { paths, .. } => {
            for open in paths {
                if let Some(from) = open.edge.source() {
                    add(from, Role::GoesTo(offset));
                }
                if open.count > 0 {
                    add(open.entered, Role::Enters);
                }
            }
        }
        _ => {}
    }
    if let Some(row) = cause.row() {
        add(row.target, Role::Handler);
        if error.item == Item::Block {
            add(row.start, Role::Enters);
        }
    }
    offset
}
