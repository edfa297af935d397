// A small instruction set, as an enum and as bytes, with its steps and a VM. Tests include this
// file in the crates that they write.

use extab::{Entry, Program, Step, Table, Unwind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    Push(u8),
    Pop,
    Add,
    Divide,
    Jump(u32),
    JumpIfZero(u32),
    /// Pops a number, and goes to that one of its targets.
    Switch(&'static [u32]),
    /// Passes one argument.
    Call(u32),
    Return,
    Reraise,
}

const fn step_of(op: Op, len: u32) -> Step {
    match op {
        Op::Push(_) => Step::new(len, 0, 1).never_raises(),
        Op::Pop => Step::new(len, 1, 0).never_raises(),
        Op::Add => Step::new(len, 2, 1).never_raises(),
        Op::Divide => Step::new(len, 2, 1),
        Op::Jump(to) => Step::new(len, 0, 0).branch(to, 0, 0).stop().never_raises(),
        Op::JumpIfZero(to) => Step::new(len, 1, 0).branch(to, 1, 0),
        Op::Switch(targets) => Step::new(len, 1, 0).switch(targets.len() as u32).stop(),
        Op::Call(_) => Step::new(len, 1, 1),
        Op::Return => Step::new(len, 1, 0).stop(),
        Op::Reraise => Step::new(len, 2, 0).always_raises(),
    }
}

pub const fn step(code: &[Op], at: u32) -> Step {
    step_of(code[at as usize], 1)
}

pub const fn case(code: &[Op], at: u32, index: u32) -> Step {
    let Op::Switch(targets) = code[at as usize] else { return Step::invalid() };
    Step::case(targets[index as usize], 1, 0)
}

pub const PUSH: u8 = 1;
pub const POP: u8 = 2;
pub const ADD: u8 = 3;
pub const DIVIDE: u8 = 4;
pub const JUMP: u8 = 5;
pub const CALL: u8 = 6;
pub const RETURN: u8 = 7;

pub const fn push(value: u8) -> [u8; 2] {
    [PUSH, value]
}

/// Relative to the instruction's own offset.
pub const fn jump(target: u32, here: u32) -> [u8; 3] {
    let by = target as i64 - here as i64;
    assert!(by == by as i16 as i64, "a jump reaches 32 KiB");
    let [low, high] = (by as i16).to_le_bytes();
    [JUMP, low, high]
}

pub const fn call(target: u32) -> [u8; 5] {
    let [a, b, c, d] = target.to_le_bytes();
    [CALL, a, b, c, d]
}

pub const fn decode(code: &[u8], at: u32) -> Option<(Op, u32)> {
    Some(match *code.split_at(at as usize).1 {
        [PUSH, value, ..] => (Op::Push(value), 2),
        [PUSH] => (Op::Push(0), 2),
        [POP, ..] => (Op::Pop, 1),
        [ADD, ..] => (Op::Add, 1),
        [DIVIDE, ..] => (Op::Divide, 1),
        [JUMP, low, high, ..] => {
            (Op::Jump(at.wrapping_add_signed(i16::from_le_bytes([low, high]) as i32)), 3)
        }
        [CALL, a, b, c, d, ..] => (Op::Call(u32::from_le_bytes([a, b, c, d])), 5),
        [RETURN, ..] => (Op::Return, 1),
        _ => return None,
    })
}

pub const fn byte_step(code: &[u8], at: u32) -> Step {
    match decode(code, at) {
        Some((op, len)) => step_of(op, len),
        None => Step::invalid(),
    }
}

/// What a division by zero raises.
pub const FAULT: u32 = 99;

struct Frame {
    handlers: Table<'static>,
    pc: u32,
    stack: Vec<u32>,
}

impl Unwind for Frame {
    type Exception = ();

    fn lookup(&self, offset: u32) -> Option<Entry> {
        self.handlers.lookup(offset)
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
    fn push_exception(&mut self, (): ()) {
        self.stack.push(FAULT);
    }
    fn jump(&mut self, target: u32) {
        self.pc = target;
    }
}

pub trait Code: Sized {
    fn fetch(code: &[Self], at: u32) -> (Op, u32);
}

impl Code for Op {
    fn fetch(code: &[Self], at: u32) -> (Op, u32) {
        (code[at as usize], 1)
    }
}

impl Code for u8 {
    fn fetch(code: &[Self], at: u32) -> (Op, u32) {
        decode(code, at).unwrap()
    }
}

/// The result, or `None` for an exception that nothing caught.
pub fn run<T: Code>(program: &Program<T>, pc: u32, stack: Vec<u32>) -> Option<u32> {
    run_with(program.code(), program.handlers(), program.stack_size(), pc, stack)
}

pub fn run_with<T: Code>(
    code: &[T],
    handlers: Table<'static>,
    stack_size: Option<usize>,
    pc: u32,
    stack: Vec<u32>,
) -> Option<u32> {
    let mut frame = Frame { handlers, pc, stack };
    loop {
        assert!(stack_size.is_none_or(|size| frame.stack.len() <= size));
        let at = frame.pc;
        let (op, len) = T::fetch(code, at);
        frame.pc += len;
        let mut pop = || frame.stack.pop().unwrap();
        let value = match op {
            Op::Push(value) => Some(value.into()),
            Op::Add => Some(pop() + pop()),
            Op::Divide => {
                let divisor = pop();
                pop().checked_div(divisor)
            }
            Op::Call(target) => run_with(code, handlers, stack_size, target, vec![pop()]),
            Op::Reraise => None,
            Op::Return => return Some(pop()),
            Op::Pop | Op::Jump(_) | Op::JumpIfZero(_) | Op::Switch(_) => {
                frame.pc = match op {
                    Op::Jump(target) => target,
                    Op::Switch(targets) => targets[pop() as usize],
                    _ => match (op, pop()) {
                        (Op::JumpIfZero(target), 0) => target,
                        _ => at + len,
                    },
                };
                continue;
            }
        };
        match value {
            Some(value) => frame.stack.push(value),
            None => match extab::unwind(&mut frame, at, ()) {
                Err(extab::UnwindError::Uncaught(())) => return None,
                outcome => _ = outcome.unwrap(),
            },
        }
    }
}
