//! A binary min-heap that lives in the caller's scratch space and works in const evaluation.

use super::Scratch;

/// The lowest rank comes first; of equal ranks, the region listed first.
#[derive(Clone, Copy, Debug)]
pub(super) struct Key {
    pub rank: u64,
    pub region: usize,
}

impl Key {
    const fn precedes(self, other: Self) -> bool {
        self.rank < other.rank || (self.rank == other.rank && self.region < other.region)
    }
}

/// The heap stored in cell `CELL` of each `Scratch`.
pub(super) struct Heap<const CELL: usize> {
    len: usize,
    pushed: usize,
}

impl<const CELL: usize> Heap<CELL> {
    pub const fn new() -> Self {
        Self { len: 0, pushed: 0 }
    }

    /// The region that comes first.
    pub const fn top(&self, space: &[Scratch]) -> Option<usize> {
        if self.len == 0 { None } else { Some(space[0].cells[CELL].region) }
    }

    pub const fn push(&mut self, space: &mut [Scratch], key: Key) {
        let mut hole = self.len;
        self.len += 1;
        self.pushed += 1;
        while hole > 0 {
            let parent = (hole - 1) / 2;
            if !key.precedes(space[parent].cells[CELL]) {
                break;
            }
            space[hole].cells[CELL] = space[parent].cells[CELL];
            hole = parent;
        }
        space[hole].cells[CELL] = key;
    }

    /// The `nth` region that was popped, provided that every push came before the first pop.
    pub const fn popped(&self, space: &[Scratch], nth: usize) -> Option<usize> {
        let cell = self.pushed - nth;
        if cell > self.len { Some(space[cell - 1].cells[CELL].region) } else { None }
    }

    /// Moves the top, which must exist, to the cell that falls vacant, as a heapsort does.
    pub const fn pop(&mut self, space: &mut [Scratch]) {
        let top = space[0].cells[CELL];
        self.len -= 1;
        let key = space[self.len].cells[CELL];
        let mut hole = 0;
        while 2 * hole + 1 < self.len {
            let mut child = 2 * hole + 1;
            // At worst the sibling is `key` itself, still in its old cell, which ends the loop.
            if space[child + 1].cells[CELL].precedes(space[child].cells[CELL]) {
                child += 1;
            }
            if !space[child].cells[CELL].precedes(key) {
                break;
            }
            space[hole].cells[CELL] = space[child].cells[CELL];
            hole = child;
        }
        space[hole].cells[CELL] = key;
        space[self.len].cells[CELL] = top;
    }
}
