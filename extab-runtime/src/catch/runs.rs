//! Bounds over runs of rows, by which a search skips most of a long table.

use crate::entry::{Entry, Range};

pub(super) const RUN_LEN: usize = 32;

/// A table of one run is simply scanned, and has no bounds.
pub const fn run_count(rows: usize) -> usize {
    if rows > RUN_LEN { rows.div_ceil(RUN_LEN) } else { 0 }
}

/// The bounds of a run with no row in it yet. They hold no offset.
pub const NO_BOUNDS: Range = Range { start: u32::MAX, end: 0 };

/// Widens the bounds of its run, if there are any, to take in the row at `index`.
pub const fn bound(runs: &mut [Range], index: usize, row: &Entry) {
    if index / RUN_LEN < runs.len() && !row.is_empty() {
        let run = &mut runs[index / RUN_LEN];
        if row.start < run.start {
            run.start = row.start;
        }
        if row.end > run.end {
            run.end = row.end;
        }
    }
}
