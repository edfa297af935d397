//! An index made at compile time.

use super::Index;
use super::layout::{Layout, Shape};
use super::rows::Word;

/// Builds an [`Index<'static>`](Index) of a constant [`Table`](crate::Table), at compile time.
///
/// ```
/// # use extab_runtime::{Index, Table, index};
/// static HANDLERS: Table = Table::from_trusted_bytes(&[132, 28, 38, 0, 166, 2, 48, 3]);
/// static FAST: Index = index!(HANDLERS);
/// assert_eq!(FAST.lookup(22), HANDLERS.lookup(22));
/// ```
///
/// The index lives in a `static` of its own, so the table cannot depend on `Self` or on generic
/// parameters. For a table in a variable, use `IndexBuf::new`.
#[macro_export]
macro_rules! index {
    ($table:expr $(,)?) => {{
        const __EXTAB_LAYOUT: $crate::__private::Layout<'static> =
            $crate::__private::Layout::of($table);
        static __EXTAB_INDEX: $crate::__private::Storage<{ __EXTAB_LAYOUT.words }> =
            $crate::__private::Storage::new(&__EXTAB_LAYOUT);
        $crate::__private::Storage::as_index(&__EXTAB_INDEX)
    }};
}

/// The `static` behind `index!`.
pub struct Storage<const WORDS: usize> {
    words: [Word; WORDS],
    shape: Shape,
}

impl<const WORDS: usize> Storage<WORDS> {
    /// `layout` must be the one that gave `WORDS`.
    pub const fn new(layout: &Layout<'_>) -> Self {
        let mut words = [Word::ZERO; WORDS];
        layout.fill(&mut words);
        Self { words, shape: layout.shape }
    }

    /// What `index!` evaluates to.
    pub const fn as_index(&self) -> Index<'_> {
        Index { words: &self.words, shape: self.shape }
    }
}
