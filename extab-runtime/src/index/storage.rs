//! An index made at compile time.

use super::Index;
use super::layout::{Layout, Scale, Slot};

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
/// parameters.
#[macro_export]
macro_rules! index {
    ($table:expr $(,)?) => {{
        #[allow(long_running_const_eval)]
        const __EXTAB_LAYOUT: $crate::__private::Layout<'static> =
            $crate::__private::Layout::of($table);
        #[allow(long_running_const_eval)]
        static __EXTAB_INDEX: $crate::__private::Storage<
            { __EXTAB_LAYOUT.slots },
            { __EXTAB_LAYOUT.buckets },
        > = $crate::__private::Storage::new(&__EXTAB_LAYOUT);
        __EXTAB_INDEX.as_index()
    }};
}

/// The `static` behind `index!`.
pub struct Storage<const SLOTS: usize, const BUCKETS: usize> {
    slots: [Slot; SLOTS],
    directory: [u8; BUCKETS],
    scale: Scale,
}

impl<const SLOTS: usize, const BUCKETS: usize> Storage<SLOTS, BUCKETS> {
    /// `layout` must be the one that gave `SLOTS` and `BUCKETS`.
    pub const fn new(layout: &Layout<'_>) -> Self {
        let (mut slots, mut directory) = ([Slot::BLANK; SLOTS], [0; BUCKETS]);
        layout.fill(&mut slots, &mut directory);
        Self { slots, directory, scale: layout.scale }
    }

    /// What `index!` evaluates to.
    pub const fn as_index(&self) -> Index<'_> {
        Index { slots: &self.slots, directory: &self.directory, scale: self.scale }
    }
}
