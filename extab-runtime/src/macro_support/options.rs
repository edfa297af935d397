//! What a table's options come to.

use super::steps::Reading;
use super::table::row_error::negative;
use crate::construct::flatten::Overlap;
use crate::error::text::{Arg, Text};
use crate::format::rules::Bounds;

/// The limit that is not given. A negative one is an error of its own, and must not make every row
/// one too, so it is no limit either.
pub const NO_LIMIT: i128 = -1;

#[derive(Clone, Copy)]
pub struct Options {
    pub code_len: i128,
    pub stack_size: i128,
    pub kind: Kind,
}

/// What the rows are.
#[derive(Clone, Copy)]
pub enum Kind {
    Entries,
    Regions(Overlap),
    Clauses,
}

impl Options {
    pub(super) const fn bounds(&self) -> Bounds {
        let Self { code_len, stack_size, .. } = *self;
        Bounds {
            code_len: if code_len >> u64::BITS == 0 { code_len as u64 } else { u64::MAX },
            stack_size: if stack_size >> u64::BITS == 0 { stack_size as u64 } else { u64::MAX },
        }
    }

    /// The options that rows are checked against on their own. If the code has been read, its length is
    /// known, and only the stack size that is verified counts.
    pub(super) const fn for_rows<const ROOM: usize>(
        mut self,
        reading: &Option<Reading<ROOM>>,
    ) -> Self {
        let Some(reading) = reading else { return self };
        if self.bounds().code_len > reading.outcome.code_len as u64 {
            self.code_len = reading.outcome.code_len as i128;
        }
        Self { stack_size: NO_LIMIT, ..self }
    }
}

/// The complaint about the option `name`, if there is one.
pub const fn check_limit(name: &'static str, limit: i128) -> Option<Text> {
    if limit < 0 { Some(negative(Arg::Str(name), limit)) } else { None }
}
