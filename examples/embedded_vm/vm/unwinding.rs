//! All that extab needs to know about the machine.

use extab::{Entry, Unwind};

use super::machine::{Fault, Machine};

impl Unwind for Machine<'_> {
    type Exception = Fault;

    fn lookup(&self, offset: u32) -> Option<Entry> {
        self.handlers.lookup(offset)
    }

    fn stack_depth(&self) -> usize {
        self.top - self.frame.base
    }

    fn truncate_stack(&mut self, depth: usize) {
        self.top = self.frame.base + depth;
    }

    // There is room for these two pushes, because the option `stack_size` or `admit` has checked it.
    fn push_offset(&mut self, offset: u32) {
        // All 32 bits are kept, and `Reraise` casts them back.
        self.push_reserved(offset as i32);
    }

    fn push_exception(&mut self, Fault(number): Fault) {
        self.push_reserved(number);
    }

    fn jump(&mut self, target: u32) {
        self.frame.pc = target;
    }

    fn pop_frame(&mut self, offset: u32, _: &mut Fault) -> Option<u32> {
        (self.log)(format_args!("  left a frame that faulted at offset {offset}"));
        // The caller's `pc` is the return address. The byte before it is part of the call, so `pc`
        // is never 0.
        self.leave_frame().map(|caller| caller.pc - 1)
    }
}
