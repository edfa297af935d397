//! The unwinder, on a VM that does nothing else.

use std::cell::RefCell;

use allocation_counter::measure;
use extab_runtime::{Entry, IndexBuf, TableBuf, Unwind, UnwindError, reraise, unwind};

use crate::support::{entry, lasti};

type Lookup<'a> = &'a dyn Fn(u32) -> Option<Entry>;

struct Frame<'a, V> {
    lookup: Lookup<'a>,
    /// The call instruction in a caller, and the target in a frame that has caught.
    offset: u32,
    stack: Vec<V>,
}

struct Vm<'a, V> {
    frames: Vec<Frame<'a, V>>,
    dropped_at: Vec<u32>,
}

impl<'a, V> Vm<'a, V> {
    fn new(frames: impl IntoIterator<Item = (Lookup<'a>, u32, Vec<V>)>) -> Self {
        let frame = |(lookup, offset, stack)| Frame { lookup, offset, stack };
        let frames: Vec<_> = frames.into_iter().map(frame).collect();
        Self { dropped_at: Vec::with_capacity(frames.len()), frames }
    }

    fn frame(&mut self) -> &mut Frame<'a, V> {
        self.frames.last_mut().unwrap()
    }
}

impl Vm<'_, u32> {
    fn state(&mut self) -> (u32, &[u32]) {
        let frame = self.frame();
        (frame.offset, &frame.stack)
    }
}

impl<V: From<u32>> Unwind for Vm<'_, V> {
    type Exception = V;

    fn lookup(&self, offset: u32) -> Option<Entry> {
        (self.frames.last().unwrap().lookup)(offset)
    }
    fn stack_depth(&self) -> usize {
        self.frames.last().unwrap().stack.len()
    }
    fn truncate_stack(&mut self, depth: usize) {
        self.frame().stack.truncate(depth);
    }
    fn push_offset(&mut self, offset: u32) {
        self.frame().stack.push(offset.into());
    }
    fn push_exception(&mut self, exception: V) {
        self.frame().stack.push(exception);
    }
    fn jump(&mut self, target: u32) {
        self.frame().offset = target;
    }
    fn pop_frame(&mut self, offset: u32, _: &mut V) -> Option<u32> {
        self.dropped_at.push(offset);
        self.frames.pop();
        self.frames.last().map(|caller| caller.offset)
    }
}

const EXCEPTION: u32 = 99;
const NO_HANDLERS: Lookup = &|_| None;

fn table<const N: usize>(entries: [Entry; N]) -> impl Fn(u32) -> Option<Entry> {
    let table = TableBuf::from_entries(entries).unwrap();
    move |offset| table.as_table().lookup(offset)
}

#[test]
fn the_stack_is_cut_and_then_gets_the_offset_and_the_exception() {
    let entries = [entry(0..4, 10, 1), lasti(entry(4..8, 20, 2)), entry(8..9, 30, 3)];
    let lookup: Lookup = &table(entries);
    let expected: [(u32, &[u32]); 3] =
        [(10, &[1, EXCEPTION]), (20, &[1, 2, 7, EXCEPTION]), (30, &[1, 2, 3, EXCEPTION])];
    for (entry, expected) in entries.into_iter().zip(expected) {
        let mut vm = Vm::new([(lookup, 0, vec![1, 2, 3])]);
        assert_eq!(unwind(&mut vm, entry.end - 1, EXCEPTION), Ok(entry));
        assert_eq!(vm.state(), expected);
    }
}

#[test]
fn a_caller_is_looked_up_at_its_call_and_not_its_return_address() {
    let caller: Lookup = &table([entry(2..5, 9, 0)]);
    let calling_at = |call| Vm::new([(caller, call, vec![]), (NO_HANDLERS, 0, vec![5])]);

    let mut vm = calling_at(4);
    assert_eq!(unwind(&mut vm, 3, EXCEPTION), Ok(entry(2..5, 9, 0)));
    assert_eq!(vm.state(), (9, &[EXCEPTION][..]));
    assert_eq!(vm.dropped_at, [3]);

    let mut vm = calling_at(1);
    let error = unwind(&mut vm, 3, EXCEPTION).unwrap_err();
    assert_eq!(error, UnwindError::Uncaught(EXCEPTION));
    assert_eq!(error.to_string(), "no frame has a handler for the exception");
    assert_eq!((vm.dropped_at, vm.frames.len()), (vec![3, 1], 0));
}

#[test]
fn a_reraise_is_looked_up_where_it_is_and_not_at_the_saved_offset() {
    let lookup: Lookup = &table([lasti(entry(0..4, 10, 0)), entry(10..14, 20, 0)]);
    let mut vm = Vm::new([(lookup, 0, vec![])]);
    unwind(&mut vm, 2, EXCEPTION).unwrap();
    assert_eq!(vm.state(), (10, &[2, EXCEPTION][..]));
    reraise(&mut vm, 12, 2, EXCEPTION).unwrap();
    assert_eq!(vm.state(), (20, &[EXCEPTION][..]));
}

#[test]
fn the_origin_stands_for_its_own_frame_alone() {
    let cleanup: Lookup = &table([lasti(entry(10..14, 20, 0))]);
    let mut vm = Vm::new([(cleanup, 13, vec![]), (cleanup, 0, vec![])]);
    reraise(&mut vm, 12, 2, EXCEPTION).unwrap();
    assert_eq!(vm.state(), (20, &[2, EXCEPTION][..]));
    reraise(&mut vm, 21, 2, EXCEPTION).unwrap();
    assert_eq!(vm.state(), (20, &[13, EXCEPTION][..]));
    assert_eq!(vm.dropped_at, [2]);
}

#[test]
fn a_stack_shallower_than_the_depth_is_an_error_and_is_untouched() {
    let lookup: Lookup = &table([entry(0..4, 10, 3)]);
    for stack in [vec![7], vec![7, 8]] {
        let mut vm = Vm::new([(lookup, 2, stack.clone()), (NO_HANDLERS, 0, vec![1, 2, 3])]);
        let error = unwind(&mut vm, 0, EXCEPTION).unwrap_err();
        assert_eq!(
            error.to_string(),
            format!(
                "offset 2 is handled by 0..4 => 10 [3], which needs a stack depth of 3, but the \
                 frame's is {}",
                stack.len()
            )
        );
        assert_eq!(error.into_exception(), EXCEPTION);
        assert_eq!(vm.state(), (2, &stack[..]));
    }
}

#[test]
fn an_index_serves_as_well_as_a_table() {
    let index = IndexBuf::new(TableBuf::from_entries([entry(2..5, 9, 0)]).unwrap().as_table());
    let lookup: Lookup = &|offset| index.lookup(offset);
    let mut vm = Vm::new([(lookup, 4, vec![1]), (lookup, 0, vec![])]);
    assert_eq!(unwind(&mut vm, 5, EXCEPTION), Ok(entry(2..5, 9, 0)));
    assert_eq!(vm.state(), (9, &[EXCEPTION][..]));
}

#[test]
fn an_interpreter_may_recurse_on_the_native_stack() {
    /// Calls itself from offset `level`, and level 0 raises. Returns the stack that caught.
    fn call(lookup: Lookup, level: u32) -> Result<Vec<u32>, u32> {
        let mut vm = Vm::new([(lookup, 0, vec![100 + level, 0])]);
        let outcome = if level == 0 { Err(EXCEPTION) } else { call(lookup, level - 1) };
        outcome.or_else(|exception| {
            unwind(&mut vm, level, exception).map_err(UnwindError::into_exception)?;
            Ok(vm.state().1.to_vec())
        })
    }
    let lookup: Lookup = &table([lasti(entry(5..7, 9, 1))]);
    assert_eq!(call(lookup, 20), Ok(vec![105, 5, EXCEPTION]));
    assert_eq!(call(lookup, 4), Err(EXCEPTION));
}

#[test]
fn a_million_frames_unwind_with_no_allocation_or_recursion() {
    let lookup: Lookup = &table([entry(2..5, 9, 0)]);
    let callees = (0..1_000_000).map(|_| (lookup, 1, vec![]));
    let mut vm = Vm::new([(lookup, 4, vec![0])].into_iter().chain(callees));
    let counted = measure(|| assert!(unwind(&mut vm, 0, EXCEPTION).is_ok()));
    assert_eq!((counted.count_total, vm.dropped_at.len()), (0, 1_000_000));
    assert_eq!(vm.state(), (9, &[EXCEPTION][..]));
}

#[test]
fn every_value_cut_is_dropped_exactly_once() {
    thread_local!(static DROPPED: RefCell<Vec<u32>> = const { RefCell::new(Vec::new()) });
    struct Value(u32);
    impl From<u32> for Value {
        fn from(number: u32) -> Self {
            Self(number)
        }
    }
    impl Drop for Value {
        fn drop(&mut self) {
            DROPPED.with_borrow_mut(|dropped| dropped.push(self.0));
        }
    }
    let values = |numbers: &[u32]| numbers.iter().copied().map(Value).collect();

    let caller: Lookup = &table([entry(2..5, 9, 1)]);
    let mut vm = Vm::new([(caller, 4, values(&[1, 2, 3])), (NO_HANDLERS, 0, values(&[4, 5]))]);
    assert!(unwind(&mut vm, 0, Value(6)).is_ok());
    assert_eq!(DROPPED.take(), [4, 5, 2, 3]);
    let uncaught = unwind(&mut vm, 9, Value(7));
    assert_eq!(DROPPED.take(), [1, 6]);
    drop((uncaught, vm));
    assert_eq!(DROPPED.take(), [7]);
}

/// Implements no `lookup`. Its exception is a class and a traceback, and only class 1 is caught.
#[derive(Default)]
struct Typed {
    calls: Vec<u32>,
    stack: Vec<u32>,
    pc: u32,
}

impl Unwind for Typed {
    type Exception = (u32, Vec<u32>);

    fn find_handler(
        &mut self,
        offset: u32,
        (class, traceback): &mut Self::Exception,
    ) -> Option<Entry> {
        traceback.push(offset);
        (offset < 10 && *class == 1).then_some(lasti(entry(0..10, 20, 1)))
    }
    fn stack_depth(&self) -> usize {
        self.stack.len()
    }
    fn truncate_stack(&mut self, depth: usize) {
        self.stack.truncate(depth);
    }
    fn push_offset(&mut self, offset: u32) {
        self.stack.push(offset);
    }
    fn push_exception(&mut self, (_, traceback): Self::Exception) {
        self.stack.extend(traceback);
    }
    fn jump(&mut self, target: u32) {
        self.pc = target;
    }
    fn pop_frame(&mut self, _: u32, _: &mut Self::Exception) -> Option<u32> {
        self.calls.pop()
    }
}

#[test]
fn find_handler_is_asked_once_for_each_frame_the_catching_one_included() {
    let new = || Typed { calls: vec![3, 5, 40], stack: vec![7, 8], pc: 0 };
    let mut vm = new();
    assert_eq!(unwind(&mut vm, 50, (1, vec![])).map(|entry| entry.target), Ok(20));
    assert_eq!((vm.stack, vm.pc, vm.calls), (vec![7, 5, 50, 40, 5], 20, vec![3]));
    assert_eq!(
        unwind(&mut new(), 50, (2, vec![])),
        Err(UnwindError::Uncaught((2, vec![50, 40, 5, 3])))
    );
    assert_eq!(new().lookup(5), None);
}

#[test]
fn enter_handler_is_the_second_half() {
    let mut vm = Typed { stack: vec![7, 8], ..Typed::default() };
    let error =
        extab_runtime::enter_handler(&mut vm, entry(0..1, 30, 3), 4, (0, vec![9])).unwrap_err();
    assert!(matches!(error, UnwindError::StackTooShallow { offset: 4, stack_depth: 2, .. }));
    assert_eq!((error.into_exception(), &vm.stack[..], vm.pc), ((0, vec![9]), &[7, 8][..], 0));
    assert_eq!(
        extab_runtime::enter_handler(&mut vm, lasti(entry(0..1, 30, 1)), 4, (0, vec![9])),
        Ok(())
    );
    assert_eq!((vm.stack, vm.pc), (vec![7, 4, 9], 30));
}
