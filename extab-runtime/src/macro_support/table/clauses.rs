//! Putting a constant catch table together.

use crate::catch::runs::{NO_BOUNDS, bound};
use crate::catch::{CatchTable, Clause};
use crate::entry::{Entry, Range};

/// What a constant borrows lives for ever if it is a field, but not if it is an argument.
pub struct CatchParts<'a, K> {
    pub clauses: &'a [Clause<K>],
    pub runs: &'a [Range],
}

impl<'a, K> CatchParts<'a, K> {
    pub const fn table(parts: Self) -> CatchTable<'a, K> {
        CatchTable { clauses: parts.clauses, runs: parts.runs }
    }
}

/// The blank entries are those of rows that `#[cfg]` removes, and are no clauses.
pub const fn runs<const RUNS: usize>(mut entries: &[Entry]) -> [Range; RUNS] {
    let (mut runs, mut index) = ([NO_BOUNDS; RUNS], 0);
    while let [entry, rest @ ..] = entries {
        if !entry.is_empty() {
            bound(&mut runs, index, entry);
            index += 1;
        }
        entries = rest;
    }
    runs
}
