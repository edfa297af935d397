//! The steps that an expansion hands to const evaluation.
//!
//! Each `report_` function panics with the message, or returns 0 for use as an array length.
//! `#[track_caller]` makes rustc mark the call, which the macro gives the span of the row.

use super::problem::Problem;
use super::row::Row;
use super::rows::{Options, Workspace, check_limit, check_rows};
use crate::build::flatten::Scratch;
use crate::format::validate::validate;

/// The outcome for a table of `ROWS` rows, counting those that `#[cfg]` removes.
pub struct Plan<const ROWS: usize, const CAPACITY: usize> {
    problems: [Option<Problem>; ROWS],
    pub packed: [u8; CAPACITY],
    pub len: usize,
}

impl<const ROWS: usize, const CAPACITY: usize> Plan<ROWS, CAPACITY> {
    pub const fn new(rows: &[Row], options: &Options) -> Self {
        let mut plan = Self { problems: [None; ROWS], packed: [0; CAPACITY], len: 0 };
        let space = Workspace {
            entries: &mut [Workspace::BLANK; ROWS],
            scratch: &mut [Scratch::new(); ROWS],
            problems: &mut plan.problems,
            packed: &mut plan.packed,
        };
        plan.len = check_rows(rows, options, space);
        plan
    }
}

#[track_caller]
pub const fn report_row<const ROWS: usize, const CAPACITY: usize>(
    plan: &Plan<ROWS, CAPACITY>,
    id: usize,
) -> usize {
    match &plan.problems[id] {
        Some(problem) => panic!("{}", problem.message().as_str()),
        None => 0,
    }
}

#[track_caller]
pub const fn report_limit(name: &'static str, limit: i128) -> usize {
    match check_limit(name, limit) {
        Some(message) => panic!("{}", message.as_str()),
        None => 0,
    }
}

/// Gives the expression after `packed =` its type, with a short error if it has another.
pub struct Packed<'a> {
    pub bytes: &'a [u8],
}

#[track_caller]
pub const fn report_packed(bytes: &[u8], options: &Options) -> usize {
    match validate(bytes, Some(options.bounds())) {
        Err(error) => panic!("{}", error.message().as_str()),
        Ok(()) => 0,
    }
}

pub const fn copy_prefix<const LEN: usize>(bytes: &[u8]) -> [u8; LEN] {
    match bytes.first_chunk() {
        Some(prefix) => *prefix,
        None => panic!("the length was measured from these bytes"),
    }
}
