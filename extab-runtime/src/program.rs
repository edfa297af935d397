//! What `assemble!` makes.

use crate::table::Table;

/// Code and its exception table, as `assemble!` makes them. `T` is an instruction, or a byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Program<T: 'static> {
    pub(crate) code: &'static [T],
    pub(crate) handlers: Table<'static>,
    pub(crate) stack_size: Option<usize>,
}

impl<T> Program<T> {
    /// The code. Offsets and labels are indices into it.
    #[inline]
    #[must_use]
    pub const fn code(&self) -> &'static [T] {
        self.code
    }

    /// The table that the program's `try` blocks flatten to.
    #[inline]
    #[must_use]
    pub const fn handlers(&self) -> Table<'static> {
        self.handlers
    }

    /// The greatest depth at which an instruction of any of its functions begins, as verified.
    /// `None` without the option `step`.
    #[inline]
    #[must_use]
    pub const fn stack_size(&self) -> Option<usize> {
        self.stack_size
    }
}
