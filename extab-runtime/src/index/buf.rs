//! An index made at load time.

use alloc::boxed::Box;
use alloc::vec;
use core::fmt;

use super::Index;
use super::layout::{Layout, Shape};
use super::rows::Word;
use crate::entry::Entry;
use crate::table::Table;

/// An [`Index`] built at run time, which owns its memory. Needs the feature `alloc`.
///
/// ```
/// # use extab_runtime::{IndexBuf, Table};
/// let table = Table::from_bytes(&[132, 28, 38, 0, 166, 2, 48, 3])?;
/// let index = IndexBuf::new(table);
/// assert_eq!(index.lookup(22), table.lookup(22));
/// # Ok::<(), extab_runtime::Error>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, Hash)]
#[cfg_attr(extab_docs, doc(cfg(feature = "alloc")))]
pub struct IndexBuf {
    words: Box<[Word]>,
    shape: Shape,
}

impl IndexBuf {
    /// Builds an index of `table`, in O(n).
    #[must_use]
    pub fn new(table: Table<'_>) -> Self {
        let layout = Layout::of(table);
        let mut words = vec![Word::ZERO; layout.words].into_boxed_slice();
        layout.fill(&mut words);
        Self { words, shape: layout.shape }
    }

    /// Gives the same answer as [`Table::lookup`]. See [`Index::lookup`].
    #[inline]
    #[must_use]
    pub fn lookup(&self, offset: u32) -> Option<Entry> {
        self.as_index().lookup(offset)
    }

    /// Borrows the index as an [`Index`], the type that [`index!`](crate::index!) also makes.
    #[inline]
    #[must_use]
    pub fn as_index(&self) -> Index<'_> {
        Index { words: &self.words, shape: self.shape }
    }
}

impl fmt::Debug for IndexBuf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_index().fmt(f)
    }
}
