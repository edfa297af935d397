//! What the expansion of a table hands to const evaluation.
//!
//! Each `Report` function panics with the message, or returns 0 for use as an array length.
//! `#[track_caller]` makes rustc mark the call, which the macro gives the span of the row.

use super::super::diagnostic::{Diagnostic, IN_CODE};
use super::super::options::{Kind, Options, check_limit};
use super::super::steps::reader::Reading;
use super::check_and_pack::Workspace;
use super::row_error::{RowCause, RowError};
use super::verification::{Listed, verify};
use super::written_row::{Numbers, notation, to_entry};
use crate::construct::flatten::Scratch;
use crate::entry::Entry;
use crate::format::validate::validate;
use crate::verify::overlaps::Node;

/// The outcome for a table of `ROWS` rows, counting those that `#[cfg]` removes.
pub enum Plan<const ROWS: usize, const CAPACITY: usize> {
    Packed([u8; CAPACITY], usize),
    Clauses([Entry; ROWS]),
    RowErrors([Option<RowError>; ROWS]),
    Unverified(Diagnostic),
}

/// The most bytes that a `Plan` can hold on the target, if that is fewer than `wanted`.
pub const fn room_for_bytes(wanted: u64) -> usize {
    let most = isize::MAX as usize - size_of::<Diagnostic>() - 64;
    if wanted < most as u64 { wanted as usize } else { most }
}

impl<const ROWS: usize, const CAPACITY: usize> Plan<ROWS, CAPACITY> {
    pub const fn new<const ROOM: usize>(
        rows: &[&[Numbers]],
        forms: &[u8],
        options: Options,
        reading: Option<Reading<ROOM>>,
    ) -> Self {
        // Not a tuple, which on a 16-bit target would be too big the sooner.
        let mut entries = [Workspace::BLANK; ROWS];
        let mut errors = [None; ROWS];
        let mut packed = [0; CAPACITY];
        let mut space = Workspace {
            forms,
            entries: &mut entries,
            scratch: &mut [const { Scratch::new() }; ROWS],
            errors: &mut errors,
            has_errors: false,
            packed: &mut packed,
        };
        let len = space.check_rows(rows, &options.for_rows(&reading));
        if space.has_errors {
            return Self::RowErrors(errors);
        }
        assert!(len <= CAPACITY, "the table is longer than an array can be on this target");
        if let Some(reading) = &reading {
            let nodes = &mut [Node::BLANK; ROWS];
            let listed = Listed { entries: space.entries, forms, nodes };
            if let Err(diagnostic) = verify(listed, space.packed.split_at(len).0, &options, reading)
            {
                return Self::Unverified(diagnostic);
            }
        }
        if let Kind::Clauses = options.kind {
            Self::Clauses(entries)
        } else {
            Self::Packed(packed, len)
        }
    }

    /// For `packed =`, whose bytes are only checked, and are marked as the row with id 0.
    pub const fn of_packed<const ROOM: usize>(
        bytes: &[u8],
        options: Options,
        reading: Option<Reading<ROOM>>,
    ) -> Self {
        if let Err(error) = validate(bytes, Some(options.for_rows(&reading).bounds())) {
            return Self::Unverified(Diagnostic { site: 0, message: error.message() });
        }
        if let Some(reading) = &reading {
            if let Err(diagnostic) = verify(Listed::none(), bytes, &options, reading) {
                return Self::Unverified(diagnostic);
            }
        }
        Self::Packed([0; CAPACITY], 0)
    }

    pub const fn packed_len(&self) -> usize {
        if let Self::Packed(_, len) = self { *len } else { 0 }
    }

    pub const fn packed<const LEN: usize>(&self) -> [u8; LEN] {
        if let Self::Packed(bytes, _) = self { copy_prefix(bytes) } else { [0; LEN] }
    }

    pub const fn entries(&self) -> [Entry; ROWS] {
        if let Self::Clauses(entries) = self { *entries } else { [Workspace::BLANK; ROWS] }
    }
}

pub struct Report;

impl Report {
    #[track_caller]
    pub const fn row<const ROWS: usize, const CAPACITY: usize>(
        plan: &Plan<ROWS, CAPACITY>,
        id: usize,
    ) -> usize {
        match plan {
            Plan::RowErrors(errors) if id < ROWS => match &errors[id] {
                Some(error) => panic!("{}", error.message().as_str()),
                None => 0,
            },
            Plan::Unverified(diagnostic) if diagnostic.site == id => Self::diagnostic(diagnostic),
            _ => 0,
        }
    }

    #[track_caller]
    pub const fn code<const ROWS: usize, const CAPACITY: usize>(
        plan: &Plan<ROWS, CAPACITY>,
    ) -> usize {
        Self::row(plan, IN_CODE)
    }

    #[track_caller]
    pub(crate) const fn diagnostic(diagnostic: &Diagnostic) -> usize {
        panic!("{}", diagnostic.message.as_str())
    }

    /// For a row that the macro has found good in all else.
    #[track_caller]
    pub const fn bounds(numbers: Numbers, form: u8, options: Options) -> usize {
        let Ok(entry) = to_entry(&numbers, form) else { return 0 };
        match options.bounds().check(&entry) {
            Err(cause) => {
                panic!(
                    "{}",
                    RowError::new(RowCause::Rule(cause), notation(form)).message().as_str()
                )
            }
            Ok(()) => 0,
        }
    }

    #[track_caller]
    pub const fn limit(name: &'static str, limit: i128) -> usize {
        match check_limit(name, limit) {
            Some(message) => panic!("{}", message.as_str()),
            None => 0,
        }
    }
}

pub const fn copy_prefix<const LEN: usize>(bytes: &[u8]) -> [u8; LEN] {
    match bytes.first_chunk() {
        Some(prefix) => *prefix,
        None => panic!("the length was measured from these bytes"),
    }
}
