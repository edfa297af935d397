//! One small VM that finds handlers in a table, in an index, or on a run-time block stack.

use extab::{Entry, Index, Table, Unwind, exception_table, index, unwind};

#[derive(Clone, Copy)]
enum Op {
    /// The body of the `try`. It raises, or not, as the run says.
    Work,
    /// The handler: drops the exception.
    Catch,
    /// Counts down, and goes back to the start unless that was the last round.
    Repeat,
    Halt,
    PushBlock {
        target: u32,
    },
    PopBlock,
}
use Op::*;

const PLAIN: &[Op] = &[Work, Repeat, Halt, Catch, Repeat, Halt];
static HANDLERS: Table = exception_table! { #![code_len = PLAIN.len()] 0..1 => 3 };
const WITH_BLOCKS: &[Op] =
    &[PushBlock { target: 5 }, Work, PopBlock, Repeat, Halt, Catch, Repeat, Halt];

#[derive(Clone, Copy)]
pub enum Design {
    NoTry,
    Table,
    Index,
    BlockStack,
}

#[derive(Default)]
struct Vm {
    pc: u32,
    stack: Vec<u64>,
    table: Table<'static>,
    index: Option<Index<'static>>,
    blocks: Option<Vec<(u32, usize)>>,
}

/// Returns how many exceptions were caught.
pub fn run(design: Design, raises: bool, rounds: u64) -> u64 {
    let (code, vm) = match design {
        Design::NoTry => (&PLAIN[..3], Vm::default()),
        Design::Table => (PLAIN, Vm { table: HANDLERS, ..Vm::default() }),
        Design::Index => (PLAIN, Vm { index: Some(index!(HANDLERS)), ..Vm::default() }),
        Design::BlockStack => (WITH_BLOCKS, Vm { blocks: Some(Vec::new()), ..Vm::default() }),
    };
    // Hidden from the optimiser, as bytecode is in a real VM.
    let (code, vm, raises) = std::hint::black_box((code, vm, raises));
    dispatch(vm, code, raises, rounds)
}

#[inline(never)]
fn dispatch(mut vm: Vm, code: &[Op], raises: bool, mut rounds: u64) -> u64 {
    let mut caught = 0;
    loop {
        let offset = vm.pc;
        vm.pc += 1;
        match code[offset as usize] {
            Work if raises => vm.raise(offset, 1),
            Work => {}
            Catch => caught += vm.stack.pop().expect("an exception"),
            Repeat => {
                rounds -= 1;
                if rounds > 0 {
                    vm.pc = 0;
                }
            }
            Halt => return caught,
            PushBlock { target } => {
                vm.blocks.as_mut().expect("a block stack").push((target, vm.stack.len()));
            }
            PopBlock => _ = vm.blocks.as_mut().expect("a block stack").pop(),
        }
    }
}

impl Vm {
    #[inline(never)]
    fn raise(&mut self, offset: u32, exception: u64) {
        if let Some(blocks) = &mut self.blocks {
            let (target, depth) = blocks.pop().expect("a handler");
            self.truncate_stack(depth);
            self.push_exception(exception);
            self.jump(target);
        } else {
            unwind(self, offset, exception).expect("a handler");
        }
    }
}

impl Unwind for Vm {
    type Exception = u64;

    fn lookup(&self, offset: u32) -> Option<Entry> {
        match &self.index {
            Some(index) => index.lookup(offset),
            None => self.table.lookup(offset),
        }
    }
    fn stack_depth(&self) -> usize {
        self.stack.len()
    }
    fn truncate_stack(&mut self, depth: usize) {
        self.stack.truncate(depth);
    }
    fn push_offset(&mut self, offset: u32) {
        self.stack.push(offset.into());
    }
    fn push_exception(&mut self, exception: u64) {
        self.stack.push(exception);
    }
    fn jump(&mut self, target: u32) {
        self.pc = target;
    }
    fn pop_frame(&mut self, _: u32, _: &mut u64) -> Option<u32> {
        None
    }
}
