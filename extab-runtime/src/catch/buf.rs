//! What a catch table needs the heap for.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;

use super::runs::{NO_BOUNDS, bound, run_count};
use super::{CatchTable, Clause};
use crate::entry::{Entry, Range};
use crate::error::Error;
use crate::error::cause::{Item, TableCause};
use crate::format::rules::check_range;
use crate::verify::collect;
use crate::verify::overlaps::{Node, Overlaps};
use crate::verify::rows::Rows;
use crate::verify::state::Code;
use crate::verify::step::Step;

/// A [`CatchTable`] made at run time, which owns its clauses. Needs the feature `alloc`.
///
/// ```
/// # use extab_runtime::{CatchTableBuf, Clause, Entry};
/// let clause = |target, catches| Clause {
///     entry: Entry { start: 0, end: 8, target, depth: 0, lasti: false },
///     catches,
/// };
/// let table = CatchTableBuf::new([clause(20, "IOException"), clause(30, "Throwable")])?;
/// let found = table.covering(4).find(|clause| clause.catches == "Throwable");
/// assert_eq!(found.unwrap().entry.target, 30);
/// # Ok::<(), extab_runtime::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
#[cfg_attr(extab_docs, doc(cfg(feature = "alloc")))]
pub struct CatchTableBuf<K> {
    clauses: Box<[Clause<K>]>,
    runs: Box<[Range]>,
}

impl<K> CatchTableBuf<K> {
    /// Makes a table of the clauses in the order given, in O(n). An empty clause never matches.
    ///
    /// # Errors
    ///
    /// Fails at the first clause whose range ends before it starts.
    pub fn new(clauses: impl IntoIterator<Item = Clause<K>>) -> Result<Self, Error> {
        let clauses: Box<[Clause<K>]> = clauses.into_iter().collect();
        let mut runs = vec![NO_BOUNDS; run_count(clauses.len())].into_boxed_slice();
        for (index, Clause { entry, .. }) in clauses.iter().enumerate() {
            if let Err(cause @ TableCause::Reversed(_)) = check_range(entry) {
                return Err(Error::of(Item::Clause, index, cause));
            }
            bound(&mut runs, index, entry);
        }
        Ok(Self { clauses, runs })
    }

    /// The clauses that cover `offset`, in the order listed. See [`CatchTable::covering`].
    #[inline]
    pub fn covering(
        &self,
        offset: u32,
    ) -> impl FusedIterator<Item = &Clause<K>> + Clone + fmt::Debug {
        self.as_table().covering(offset)
    }

    /// Borrows the table, in O(1).
    #[inline]
    #[must_use]
    pub fn as_table(&self) -> CatchTable<'_, K> {
        CatchTable { clauses: &self.clauses, runs: &self.runs }
    }
}

impl<K> Default for CatchTableBuf<K> {
    fn default() -> Self {
        Self { clauses: Box::default(), runs: Box::default() }
    }
}

impl<K: fmt::Debug> fmt::Debug for CatchTableBuf<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_table().fmt(f)
    }
}

impl<K> CatchTable<'_, K> {
    pub(super) fn verify_clauses(
        &self,
        steps: impl IntoIterator<Item = Step>,
    ) -> Result<usize, Error> {
        let mut rows: Vec<Entry> = self.clauses.iter().map(|clause| clause.entry).collect();
        let mut steps = collect(steps);
        let (mut code, laid_out) = Code::lay_out(&mut steps);
        laid_out.map_err(Error::in_code)?;
        let mut nodes = vec![Node::BLANK; rows.len()];
        code.verify(&mut Rows::overlapping(Item::Clause, &mut rows, Overlaps::new(&mut nodes)))
    }
}
