//! One row of a table.

pub(crate) mod field;

/// One row of a table: a range of code, and the handler for exceptions raised in that range.
///
/// Offsets are in whatever unit your VM counts, and extab never converts them. CPython counts
/// 2-byte instructions. The limits given below apply in a [`Table`](crate::Table), but not in a
/// [`CatchTable`](crate::CatchTable). `Display` prints the entry as a row of `exception_table!`.
/// Entries sort by their fields, in the order listed here. `Serialize` and `Deserialize` need the
/// feature `serde`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Entry {
    /// The first offset covered. Below 2^30.
    pub start: u32,
    /// The first offset past the range. `end - start` is below 2^30.
    pub end: u32,
    /// Where the handler's code begins. Below 2^30.
    pub target: u32,
    /// The handler depth: how many values stay on the frame's stack for the handler. Below 2^29.
    pub depth: u32,
    /// Whether the offset of the instruction that raised is pushed before the exception. The name is
    /// CPython's, for "last instruction". Pass that offset to [`reraise`](crate::reraise).
    pub lasti: bool,
}

impl Entry {
    pub(crate) const EMPTY: Self = Self { start: 0, end: 0, target: 0, depth: 0, lasti: false };

    pub(crate) const fn is_empty(&self) -> bool {
        self.start == self.end
    }

    /// Uses one comparison, so that it compiles to at most one branch.
    #[inline]
    pub(crate) const fn covers(&self, offset: u32) -> bool {
        offset.wrapping_sub(self.start) < self.end.wrapping_sub(self.start)
    }

    pub(crate) const fn range(&self) -> Range {
        Range { start: self.start, end: self.end }
    }

    pub(crate) const fn same_range(&self, other: &Self) -> bool {
        self.start == other.start && self.end == other.end
    }

    pub(crate) const fn same_handler(&self, other: &Self) -> bool {
        self.target == other.target && self.depth == other.depth && self.lasti == other.lasti
    }
}

/// `start..end`, but `Copy`, so that errors can carry it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Range {
    pub start: u32,
    pub end: u32,
}

/// The stack depth at a handler's first instruction: the values kept, the offset if `lasti`, and
/// the values that the handler receives, which are usually just the exception.
#[inline]
pub(crate) const fn stack_depth_at_handler(depth: u32, lasti: bool, receives: u32) -> u64 {
    depth as u64 + lasti as u64 + receives as u64
}
