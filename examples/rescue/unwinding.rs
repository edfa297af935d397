//! All that extab needs to know about the VM.

use extab::{Entry, Unwind};

use crate::vm::{Exception, Value, Vm};

impl Unwind for Vm<'_> {
    type Exception = Exception;

    fn lookup(&self, offset: u32) -> Option<Entry> {
        self.frame.method.handlers.lookup(offset)
    }

    fn stack_depth(&self) -> usize {
        self.frame.stack.len()
    }

    fn truncate_stack(&mut self, depth: usize) {
        self.frame.stack.truncate(depth);
    }

    fn push_offset(&mut self, offset: u32) {
        self.frame.push(offset.into());
    }

    fn push_exception(&mut self, exception: Exception) {
        self.frame.stack.push(Value::Exception(exception));
    }

    fn jump(&mut self, target: u32) {
        self.frame.pc = target;
    }

    fn pop_frame(&mut self, offset: u32, exception: &mut Exception) -> Option<u32> {
        exception.traceback.push((self.frame.method.name, offset));
        self.frame = self.callers.pop()?;
        // The caller's `pc` is the return address. Its call is the instruction before, so `pc` is
        // never 0.
        Some(self.frame.pc - 1)
    }
}
