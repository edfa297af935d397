//! Inputs that the optimiser knows nothing about, for programs that are only linked.

use core::hint::black_box;

use extab::{Entry, Unwind};

pub fn any<T: Default>() -> T {
    black_box(T::default())
}

/// Calls its lookup, and gives any answer to everything else.
pub struct AnyVm<L>(pub L);

impl<L: Fn(u32) -> Option<Entry>> Unwind for AnyVm<L> {
    type Exception = u32;

    fn lookup(&self, offset: u32) -> Option<Entry> {
        self.0(offset)
    }
    fn stack_depth(&self) -> usize {
        any()
    }
    fn truncate_stack(&mut self, depth: usize) {
        black_box(depth);
    }
    fn push_offset(&mut self, offset: u32) {
        black_box(offset);
    }
    fn push_exception(&mut self, exception: u32) {
        black_box(exception);
    }
    fn jump(&mut self, target: u32) {
        black_box(target);
    }
    fn pop_frame(&mut self, offset: u32, _: &mut u32) -> Option<u32> {
        black_box(offset);
        any()
    }
}
