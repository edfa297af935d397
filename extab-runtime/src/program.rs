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

    /// The exception table for the program's `try` blocks.
    #[inline]
    #[must_use]
    pub const fn handlers(&self) -> Table<'static> {
        self.handlers
    }

    /// How many stack slots a frame needs: the greatest stack depth at any instruction of any
    /// function. It is `None` without the option `step`, since the program is then not verified.
    #[inline]
    #[must_use]
    pub const fn stack_size(&self) -> Option<usize> {
        self.stack_size
    }
}
