//! Tables whose handlers depend on the exception.

#[cfg(feature = "alloc")]
pub(crate) mod buf;
mod covering;
pub(crate) mod runs;

use core::fmt;
use core::hash::{Hash, Hasher};
use core::iter::FusedIterator;

use covering::Covering;

use crate::entry::{Entry, Range};
use crate::error::Error;
use crate::error::cause::Item;
use crate::format::rules::Bounds;
#[cfg(feature = "alloc")]
use crate::verify::step::Step;

/// One row of a [`CatchTable`]: a range, its handler, and what the handler catches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Clause<K> {
    /// The range and the handler.
    pub entry: Entry,
    /// What the handler catches, such as a class or a tag. Only your VM interprets it.
    pub catches: K,
}

/// A table in which several rows may cover one offset, and the VM takes the first that matches the
/// exception, as in the JVM, .NET, WebAssembly and Ruby.
///
/// Make one with `catch_table!`, or borrow one from a `CatchTableBuf`. Rows may nest, cross, repeat
/// and hide each other. There is no packed form, so store the rows in a format of your own. Two
/// tables are equal if their clauses are equal. The default table is empty.
pub struct CatchTable<'a, K> {
    pub(crate) clauses: &'a [Clause<K>],
    /// The bounds of each run of clauses, from `runs::bound`.
    pub(crate) runs: &'a [Range],
}

impl<'a, K> CatchTable<'a, K> {
    /// The clauses with `start <= offset < end`, in the order listed. It does not allocate.
    ///
    /// It scans a short table, and skips most of a long one whose rows are roughly in code order.
    #[inline]
    pub fn covering(
        &self,
        offset: u32,
    ) -> impl FusedIterator<Item = &'a Clause<K>> + Clone + fmt::Debug + use<'a, K> {
        Covering::new(*self, offset)
    }

    /// All the clauses, in the order listed.
    #[inline]
    #[must_use]
    pub const fn clauses(&self) -> &'a [Clause<K>] {
        self.clauses
    }

    /// Checks every clause as [`Table::check_bounds`](crate::Table::check_bounds) checks an entry.
    ///
    /// # Errors
    ///
    /// Names the first clause that breaks `end <= code_len`, `target < code_len` or
    /// `depth + lasti + 1 <= stack_size`.
    pub const fn check_bounds(&self, code_len: usize, stack_size: usize) -> Result<(), Error> {
        let bounds = Bounds::new(code_len, stack_size);
        let mut index = 0;
        while index < self.clauses.len() {
            if let Err(cause) = bounds.check(&self.clauses[index].entry) {
                return Err(Error::of(Item::Clause, index, cause));
            }
            index += 1;
        }
        Ok(())
    }

    /// Does what [`Table::verify`](crate::Table::verify) does, and checks each instruction against
    /// every clause that covers it, whatever the clause catches. Needs the feature `alloc`.
    ///
    /// # Errors
    ///
    /// Fails if the code breaks a rule of [`Table::verify_in`](crate::Table::verify_in).
    #[cfg(feature = "alloc")]
    #[cfg_attr(extab_docs, doc(cfg(feature = "alloc")))]
    pub fn verify(&self, steps: impl IntoIterator<Item = Step>) -> Result<usize, Error> {
        self.verify_clauses(steps)
    }
}

impl<K> Clone for CatchTable<'_, K> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K> Copy for CatchTable<'_, K> {}

impl<K> Default for CatchTable<'_, K> {
    fn default() -> Self {
        Self { clauses: &[], runs: &[] }
    }
}

impl<K: PartialEq> PartialEq for CatchTable<'_, K> {
    fn eq(&self, other: &Self) -> bool {
        self.clauses == other.clauses
    }
}

impl<K: Eq> Eq for CatchTable<'_, K> {}

impl<K: Hash> Hash for CatchTable<'_, K> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.clauses.hash(state);
    }
}

impl<K: fmt::Debug> fmt::Debug for CatchTable<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("CatchTable ")?;
        f.debug_list().entries(self.clauses).finish()
    }
}
