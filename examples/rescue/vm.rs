//! The dispatch loop. It trusts the compiler, and panics on bytecode that it could not have made.

use std::fmt;

use extab::{UnwindError, reraise, unwind};

use crate::bytecode::{Method, Op, to_offset};
use crate::syntax::Class;

#[derive(Debug)]
pub struct Exception {
    pub class: Class,
    /// The methods that it has left, innermost first, each with the offset it was at.
    pub traceback: Vec<(&'static str, u32)>,
}

impl fmt::Display for Exception {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "uncaught {:?}", self.class)?;
        self.traceback.iter().try_for_each(|(name, at)| writeln!(f, "    from {name}, offset {at}"))
    }
}

pub enum Value {
    Int(i64),
    Exception(Exception),
}

pub struct Frame<'a> {
    pub method: &'a Method,
    /// The next instruction.
    pub pc: u32,
    pub stack: Vec<Value>,
    argument: i64,
}

pub struct Vm<'a> {
    pub frame: Frame<'a>,
    pub callers: Vec<Frame<'a>>,
}

pub fn run(methods: &[Method], puts: &mut dyn FnMut(i64)) -> Result<i64, UnwindError<Exception>> {
    let call = |method: usize, argument| Frame {
        method: &methods[method],
        pc: 0,
        stack: Vec::with_capacity(methods[method].stack_size),
        argument,
    };
    let new = |class| Exception { class, traceback: vec![] };
    let mut vm = Vm { frame: call(0, 0), callers: vec![] };
    loop {
        let frame = &mut vm.frame;
        debug_assert!(frame.stack.len() <= frame.method.stack_size);
        let offset = frame.pc;
        frame.pc += 1;
        match frame.method.code[offset as usize] {
            Op::Int(value) => frame.push(value),
            Op::Argument => frame.push(frame.argument),
            Op::Add => {
                let sum = frame.pop().wrapping_add(frame.pop());
                frame.push(sum);
            }
            Op::Divide => match (frame.pop(), frame.pop()) {
                (0, _) => _ = unwind(&mut vm, offset, new(Class::ZeroDivisionError))?,
                (divisor, dividend) => frame.push(dividend.wrapping_div(divisor)),
            },
            Op::Puts => {
                let value = frame.pop();
                puts(value);
                frame.push(value);
            }
            Op::Pop => _ = frame.stack.pop(),
            Op::Jump(target) => frame.pc = target,
            Op::JumpUnless(class, target) => match frame.stack.last() {
                Some(Value::Exception(exception)) if exception.class.is_a(class) => {}
                _ => frame.pc = target,
            },
            Op::Call(method) => {
                let callee = call(method, frame.pop());
                vm.callers.push(std::mem::replace(frame, callee));
            }
            Op::Return => {
                let value = frame.pop();
                let Some(caller) = vm.callers.pop() else { return Ok(value) };
                *frame = caller;
                frame.push(value);
            }
            Op::Raise(class) => _ = unwind(&mut vm, offset, new(class))?,
            Op::Reraise => {
                let Some(Value::Exception(exception)) = frame.stack.pop() else {
                    panic!("no exception to raise again at {offset}");
                };
                let origin = to_offset(frame.pop());
                reraise(&mut vm, offset, origin, exception)?;
            }
        }
    }
}

impl Frame<'_> {
    pub fn push(&mut self, value: i64) {
        self.stack.push(Value::Int(value));
    }

    fn pop(&mut self) -> i64 {
        let Some(Value::Int(value)) = self.stack.pop() else {
            panic!("no integer on the stack before {}", self.pc);
        };
        value
    }
}
