//! What const evaluation makes of a table or a program, and how a mistake in it is reported.
//!
//! Each `Report` function panics with the message, or returns 0 for use as an array length.
//! `#[track_caller]` makes rustc mark the call, which the macro gives the span of the row.

use super::options::{Options, check_limit};
use super::table::row_error::{RowCause, RowError};
use super::table::written_row::{NO_ROW, Numbers, notation, to_entry};
use crate::entry::Entry;
use crate::error::text::Text;

/// `ROWS` counts the rows that `#[cfg]` removes too. It is 0 where no row has an error of its own.
pub enum Plan<const ROWS: usize, const CAPACITY: usize> {
    Packed { bytes: [u8; CAPACITY], len: usize, stack_size: Option<usize> },
    Clauses([Entry; ROWS]),
    RowErrors([Option<RowError>; ROWS]),
    Refused(Diagnostic),
}

/// The one thing that verification has to say, and where a macro is to say it.
pub struct Diagnostic {
    /// What to mark. For a table, the id of a row, or `IN_CODE`.
    pub(super) site: usize,
    pub(super) message: Text,
}

pub const IN_CODE: usize = usize::MAX;

/// The most bytes that a `Plan` can hold on the target, if that is fewer than `wanted`.
pub const fn room_for_bytes(wanted: u64) -> usize {
    let most = isize::MAX as usize - size_of::<Diagnostic>() - 64;
    if wanted < most as u64 { wanted as usize } else { most }
}

impl<const ROWS: usize, const CAPACITY: usize> Plan<ROWS, CAPACITY> {
    pub const fn packed_len(&self) -> usize {
        if let Self::Packed { len, .. } = self { *len } else { 0 }
    }

    pub const fn packed<const LEN: usize>(&self) -> [u8; LEN] {
        if let Self::Packed { bytes, .. } = self { copy_prefix(bytes) } else { [0; LEN] }
    }

    pub const fn entries(&self) -> [Entry; ROWS] {
        if let Self::Clauses(entries) = self { *entries } else { [NO_ROW; ROWS] }
    }

    pub const fn site(&self) -> usize {
        if let Self::Refused(diagnostic) = self { diagnostic.site } else { IN_CODE }
    }
}

pub struct Report;

impl Report {
    #[track_caller]
    pub const fn at<const ROWS: usize, const CAPACITY: usize>(
        plan: &Plan<ROWS, CAPACITY>,
        site: usize,
    ) -> usize {
        match plan {
            Plan::RowErrors(errors) if site < ROWS => match &errors[site] {
                Some(error) => panic!("{}", error.message().as_str()),
                None => 0,
            },
            Plan::Refused(it) if it.site == site => panic!("{}", it.message.as_str()),
            _ => 0,
        }
    }

    /// A program has a call for each item, so the call is kept short and the macro matches on `site`.
    #[track_caller]
    pub const fn program<const CAPACITY: usize>(plan: &Plan<0, CAPACITY>) -> usize {
        Self::at(plan, plan.site())
    }

    /// For a row that the macro has found good in all else.
    #[track_caller]
    pub const fn bounds(numbers: Numbers, form: u8, options: Options) -> usize {
        let Ok(entry) = to_entry(&numbers, form) else {
            panic!("the macro has checked this row's numbers");
        };
        let Err(cause) = options.bounds().check(&entry) else { return 0 };
        panic!("{}", RowError::new(RowCause::Rule(cause), notation(form)).message().as_str())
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
    *bytes.first_chunk().expect("the length was measured from these bytes")
}
