//! What the expansion of a table hands to const evaluation: from numbers as written to a checked table.

pub(super) mod check_and_pack;
pub(super) mod clauses;
pub(super) mod row_error;
mod verification;
pub(super) mod written_row;

use check_and_pack::{RowErrors, Workspace};
use verification::verify;
use written_row::{NO_ROW, Numbers};

use super::options::{Kind, Options};
use super::plan::{Diagnostic, Plan};
use super::steps::Reading;
use crate::construct::flatten::Scratch;
use crate::format::validate::validate;

impl<const ROWS: usize, const CAPACITY: usize> Plan<ROWS, CAPACITY> {
    pub const fn of_rows<const ROOM: usize>(
        rows: &[&[Numbers]],
        forms: &[u8],
        options: Options,
        reading: Option<Reading<ROOM>>,
    ) -> Self {
        // Not a tuple, which on a 16-bit target would be too big the sooner.
        let mut entries = [NO_ROW; ROWS];
        let mut errors = [None; ROWS];
        let mut bytes = [0; CAPACITY];
        let mut space = Workspace {
            entries: &mut entries,
            scratch: &mut [const { Scratch::new() }; ROWS],
            errors: RowErrors { forms, by_id: &mut errors, any: false },
            packed: &mut bytes,
        };
        let len = space.check_rows(rows, &options.for_rows(&reading));
        if space.errors.any {
            return Self::RowErrors(errors);
        }
        assert!(len <= CAPACITY, "the table is longer than an array can be on this target");
        if let Some(reading) = &reading {
            let packed = bytes.split_at(len).0;
            if let Err(diagnostic) = verify(&mut entries, forms, packed, &options, reading) {
                return Self::Refused(diagnostic);
            }
        }
        match options.kind {
            Kind::Clauses => Self::Clauses(entries),
            _ => Self::Packed { bytes, len, stack_size: None },
        }
    }

    /// For `packed =`, whose bytes are only checked, and are marked as the row with id 0.
    pub const fn of_packed<const ROOM: usize>(
        bytes: &[u8],
        options: Options,
        reading: Option<Reading<ROOM>>,
    ) -> Self {
        if let Err(error) = validate(bytes, Some(options.for_rows(&reading).bounds())) {
            return Self::Refused(Diagnostic { site: 0, message: error.message() });
        }
        if let Some(reading) = &reading {
            if let Err(diagnostic) = verify(&mut [], &[], bytes, &options, reading) {
                return Self::Refused(diagnostic);
            }
        }
        Self::Packed { bytes: [0; CAPACITY], len: 0, stack_size: None }
    }
}
