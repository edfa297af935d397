//! The offsets that each run of 32 rows spans, which let a search skip most of a long table.

use crate::entry::{Entry, Range};

pub(super) const RUN_LEN: usize = 32;

/// A table of one run is simply scanned, and has no bounds.
pub const fn run_count(rows: usize) -> usize {
    if rows > RUN_LEN { rows.div_ceil(RUN_LEN) } else { 0 }
}

/// The bounds of a run with no row in it yet. They contain no offset.
pub const NO_BOUNDS: Range = Range { start: u32::MAX, end: 0 };

/// Widens the bounds of the run that holds the row at `index`, if the table has bounds.
pub const fn bound(runs: &mut [Range], index: usize, row: &Entry) {
    let count = runs.len();
    if index / RUN_LEN >= count {
        debug_assert!(count == 0, "a row is in no run");
    } else if !row.is_empty() {
        let run = &mut runs[index / RUN_LEN];
        if row.start < run.start {
            run.start = row.start;
        }
        if row.end > run.end {
            run.end = row.end;
        }
    }
}
