//! The dispatch loop.

use core::fmt::Arguments;

use extab::{Table, UnwindError, reraise, unwind};

use super::bytecode::{Op, decode};

/// Each frame may use this much of the stack, so a handler that fits it can always be entered.
pub const FRAME_SLOTS: usize = 4;
const MAX_FRAMES: usize = 8;

/// A fault is a number, so that it fits a stack slot.
#[derive(Debug)]
pub struct Fault(pub i32);
const BAD_DIVISION: Fault = Fault(1);
const STACK_OVERFLOW: Fault = Fault(2);
const BAD_BYTECODE: Fault = Fault(3);

#[derive(Clone, Copy, Default)]
pub struct Frame {
    /// The next instruction.
    pub pc: u32,
    /// Where this frame's values begin.
    pub base: usize,
}

pub struct Machine<'a> {
    code: &'a [u8],
    pub handlers: Table<'a>,
    pub log: &'a mut dyn FnMut(Arguments),
    pub stack: [i32; MAX_FRAMES * FRAME_SLOTS],
    pub top: usize,
    pub frame: Frame,
    callers: [Frame; MAX_FRAMES - 1],
    caller_count: usize,
}

enum Outcome {
    Next,
    Finished(i32),
    Reraise { fault: Fault, origin: u32 },
}

impl<'a> Machine<'a> {
    pub fn new(code: &'a [u8], handlers: Table<'a>, log: &'a mut dyn FnMut(Arguments)) -> Self {
        let (stack, frame, callers) = Default::default();
        Self { code, handlers, log, stack, top: 0, frame, callers, caller_count: 0 }
    }

    pub fn run(mut self, entry_point: u32) -> Result<i32, UnwindError<Fault>> {
        self.frame.pc = entry_point;
        loop {
            let offset = self.frame.pc;
            match self.execute() {
                Ok(Outcome::Next) => continue,
                Ok(Outcome::Finished(value)) => return Ok(value),
                Ok(Outcome::Reraise { fault, origin }) => {
                    reraise(&mut self, offset, origin, fault)?
                }
                Err(fault) => unwind(&mut self, offset, fault)?,
            };
        }
    }

    fn execute(&mut self) -> Result<Outcome, Fault> {
        let (op, len) = decode(self.code, self.frame.pc).ok_or(BAD_BYTECODE)?;
        self.frame.pc += len;
        match op {
            Op::Push(value) => self.push(value)?,
            Op::Divide => {
                let (divisor, dividend) = (self.pop()?, self.pop()?);
                self.push(dividend.checked_div(divisor).ok_or(BAD_DIVISION)?)?;
            }
            Op::Say(message) => (self.log)(format_args!("  {message}")),
            Op::Show(message) => {
                let value = self.pop()?;
                (self.log)(format_args!("  {message} {value}"));
            }
            Op::Call(pc) => {
                // Check for room now. At the return, the fault would have the callee's offset.
                if self.is_full() {
                    return Err(STACK_OVERFLOW);
                }
                *self.callers.get_mut(self.caller_count).ok_or(STACK_OVERFLOW)? = self.frame;
                self.caller_count += 1;
                self.frame = Frame { pc, base: self.top };
            }
            Op::Return => {
                let value = self.pop()?;
                if self.leave_frame().is_none() {
                    return Ok(Outcome::Finished(value));
                }
                self.push_reserved(value);
            }
            Op::Reraise => {
                return Ok(Outcome::Reraise {
                    fault: Fault(self.pop()?),
                    origin: self.pop()? as u32,
                });
            }
        }
        Ok(Outcome::Next)
    }

    /// Drops the current frame. Returns its caller, which is now current, if there is one.
    pub fn leave_frame(&mut self) -> Option<Frame> {
        self.top = self.frame.base;
        self.caller_count = self.caller_count.checked_sub(1)?;
        self.frame = self.callers[self.caller_count];
        Some(self.frame)
    }

    fn is_full(&self) -> bool {
        self.top == self.frame.base + FRAME_SLOTS
    }

    fn push(&mut self, value: i32) -> Result<(), Fault> {
        if self.is_full() {
            return Err(STACK_OVERFLOW);
        }
        self.push_reserved(value);
        Ok(())
    }

    /// Pushes where there is known to be room.
    pub fn push_reserved(&mut self, value: i32) {
        self.stack[self.top] = value;
        self.top += 1;
    }

    fn pop(&mut self) -> Result<i32, Fault> {
        if self.top == self.frame.base {
            return Err(BAD_BYTECODE);
        }
        self.top -= 1;
        Ok(self.stack[self.top])
    }
}
