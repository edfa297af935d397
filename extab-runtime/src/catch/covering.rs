//! Finding the clauses that cover an offset.

use core::iter::FusedIterator;
use core::{fmt, slice};

use super::runs::RUN_LEN;
use super::{CatchTable, Clause};

pub(super) struct Covering<'a, K> {
    offset: u32,
    /// What is left of the run that is being scanned, and the runs after it.
    run: slice::Iter<'a, Clause<K>>,
    later: CatchTable<'a, K>,
}

impl<'a, K> Covering<'a, K> {
    #[inline]
    pub fn new(table: CatchTable<'a, K>, offset: u32) -> Self {
        let run = if table.runs.is_empty() { table.clauses } else { &[] };
        Self { offset, run: run.iter(), later: table }
    }
}

impl<'a, K> Iterator for Covering<'a, K> {
    type Item = &'a Clause<K>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let offset = self.offset;
        loop {
            if let Some(clause) = self.run.find(|clause| clause.entry.covers(offset)) {
                return Some(clause);
            }
            let mut runs = self.later.runs.iter();
            let Some(skipped) = runs.position(|run| run.start <= offset && offset < run.end) else {
                self.later.runs = &[];
                return None;
            };
            let Some(clauses) = self.later.clauses.get(skipped * RUN_LEN..) else {
                impossible!("a run has no clauses");
                return None;
            };
            let (run, clauses) = clauses.split_at_checked(RUN_LEN).unwrap_or((clauses, &[]));
            self.run = run.iter();
            self.later = CatchTable { clauses, runs: runs.as_slice() };
        }
    }
}

impl<K> FusedIterator for Covering<'_, K> {}

// These two are not derived, because a derive would put a bound on `K`.
impl<K> Clone for Covering<'_, K> {
    fn clone(&self) -> Self {
        Self { run: self.run.clone(), ..*self }
    }
}

impl<K> fmt::Debug for Covering<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Covering").field("offset", &self.offset).finish_non_exhaustive()
    }
}
