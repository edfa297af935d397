//! A VM with a block stack, which keeps its values on a stack or in registers, and its steps. It can
//! be told to make a mistake when it unwinds.

use std::collections::HashMap;

use extab::{Block, Flow, Step, Table};

use crate::language::Random;

/// Where a value is kept: in the register with this number, or else on the stack.
pub type Slot = Option<u32>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Op {
    Work(u32),
    /// Jumps if the host says so.
    Ask(u32),
    Jump(u32),
    Set(Slot, u32),
    /// Counts a value down, or jumps if it is 0.
    Next(Slot, u32),
    Pop,
    /// Copies the exception that was just raised to a register.
    Catch(u32),
    Reraise(Slot),
    Call(u32),
    Return(u32),
    PushHandler(u32),
    PopHandler,
    Print(u32),
    PrintSlot(Slot),
    PrintResult,
    Throw(u32),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum VmMistake {
    StackNotCutBack,
    HandlerOutlivesFrame,
    LooksUpReturnAddress,
    /// As if the rows of a table were listed from the outside in.
    OutermostHandlerWins,
}

#[derive(Default, PartialEq)]
pub struct Code {
    pub ops: Vec<Op>,
    pub has_stack: bool,
    pub entry_points: Vec<u32>,
}

impl Code {
    pub fn flow(&self) -> Flow {
        let pushed = u32::from(self.has_stack);
        let describe = |(at, &op): (u32, &Op)| {
            let quiet = |pops, pushes| Step::new(1, pops, pushes).never_raises();
            let step = match op {
                Op::Work(_) | Op::Call(_) => Step::new(1, 0, 0),
                Op::Throw(_) => Step::new(1, 0, 0).stop(),
                Op::Print(_) | Op::PrintSlot(_) | Op::PrintResult => quiet(0, 0),
                Op::Ask(target) | Op::Next(_, target) => quiet(0, 0).branch(target, 0, 0),
                Op::Jump(target) => quiet(0, 0).branch(target, 0, 0).stop(),
                Op::Set(..) => quiet(0, pushed),
                Op::Pop => quiet(1, 0),
                Op::Reraise(_) => Step::new(1, pushed, 0).always_raises(),
                Op::Return(_) => quiet(0, 0).stop(),
                Op::Catch(_) | Op::PushHandler(_) | Op::PopHandler => quiet(0, 0),
            };
            let step = if self.entry_points.contains(&at) { step.entry_point(0) } else { step };
            let block = match op {
                Op::PushHandler(target) => Some(Block::Enter { target, lasti: false }),
                Op::PopHandler => Some(Block::Leave(1)),
                _ => None,
            };
            (step.receives(pushed), block)
        };
        Flow::from_blocks((0..).zip(&self.ops).map(describe))
    }

    /// Runs with the block stack, or with `table`. Returns the work that was done, and how it ended.
    pub fn run(&self, table: Option<Table>, seed: u64) -> (Vec<u32>, End) {
        self.run_making(None, table, seed)
    }

    pub fn run_making(
        &self,
        mistake: Option<VmMistake>,
        table: Option<Table>,
        seed: u64,
    ) -> (Vec<u32>, End) {
        let (host, done) = (Random(seed), Vec::new());
        // The conformance suite's programs, which print, never ask the host.
        let prints = self.ops.iter().any(|op| matches!(op, Op::Print(_)));
        let most_idle = if prints { 10_000 } else { 300 };
        let mut run = Run {
            code: self,
            mistake,
            table,
            host,
            done,
            result: 0,
            questions: 0,
            idle: 0,
            most_idle,
        };
        let end = run.call(0).err().unwrap_or(End::Returned);
        (run.done, end)
    }
}

#[derive(Debug, PartialEq)]
pub enum End {
    Returned,
    Raised(u32),
    Crashed,
    StillRunning,
}

struct Run<'a> {
    code: &'a Code,
    mistake: Option<VmMistake>,
    table: Option<Table<'a>>,
    host: Random,
    done: Vec<u32>,
    /// What the last function to return has returned.
    result: u32,
    /// How often the host has been asked, and how many instructions have run since the last time.
    questions: u32,
    idle: u32,
    most_idle: u32,
}

#[derive(Default)]
struct Frame {
    pc: u32,
    stack: Vec<u32>,
    registers: HashMap<u32, u32>,
    raised: u32,
    blocks: Vec<Handler>,
}

/// A target, and the stack depth to keep.
type Handler = (u32, usize);

impl Frame {
    fn slot(&mut self, slot: Slot) -> Result<&mut u32, End> {
        match slot {
            Some(register) => Ok(self.registers.entry(register).or_default()),
            None => self.stack.last_mut().ok_or(End::Crashed),
        }
    }
}

impl Run<'_> {
    /// Returns the blocks that the function left open.
    fn call(&mut self, pc: u32) -> Result<Vec<Handler>, End> {
        let mut frame = Frame { pc, ..Frame::default() };
        loop {
            let at = frame.pc;
            match self.execute(&mut frame) {
                Ok(()) => {}
                Err(End::Returned) => return Ok(frame.blocks),
                Err(End::Raised(exception)) => {
                    let handler = match self.table {
                        Some(table) => self.look_up(table, at),
                        None if self.mistake == Some(VmMistake::OutermostHandlerWins) => {
                            frame.blocks.drain(..).next()
                        }
                        None => frame.blocks.pop(),
                    };
                    let (target, depth) = handler.ok_or(End::Raised(exception))?;
                    if self.mistake != Some(VmMistake::StackNotCutBack) {
                        frame.stack.truncate(depth);
                    }
                    frame.stack.extend(self.code.has_stack.then_some(exception));
                    (frame.pc, frame.raised) = (target, exception);
                }
                Err(end) => return Err(end),
            }
        }
    }

    fn look_up(&self, table: Table, mut at: u32) -> Option<Handler> {
        let ops = &self.code.ops[at as usize..];
        if self.mistake == Some(VmMistake::LooksUpReturnAddress) && matches!(ops[0], Op::Call(_)) {
            // A VM with a table has no "pop handler", so it would return to what follows those.
            at += 1 + ops[1..].iter().take_while(|&&op| op == Op::PopHandler).count() as u32;
        }
        table.lookup(at).map(|entry| (entry.target, entry.depth as usize))
    }

    fn execute(&mut self, frame: &mut Frame) -> Result<(), End> {
        let op = *self.code.ops.get(frame.pc as usize).ok_or(End::Crashed)?;
        (frame.pc, self.idle) = (frame.pc + 1, self.idle + 1);
        if self.idle > self.most_idle {
            return Err(End::StillRunning);
        }
        match op {
            Op::Work(number) => {
                let raises = self.ask(3)?;
                self.done.push(number);
                if raises {
                    return Err(End::Raised(number));
                }
            }
            Op::Ask(target) => frame.pc = if self.ask(2)? { target } else { frame.pc },
            Op::Jump(target) => frame.pc = target,
            Op::Set(None, value) => frame.stack.push(value),
            Op::Set(slot, value) => *frame.slot(slot)? = value,
            Op::Next(slot, exit) => match frame.slot(slot)? {
                0 => frame.pc = exit,
                counter => *counter -= 1,
            },
            Op::Pop => _ = frame.stack.pop().ok_or(End::Crashed)?,
            Op::Catch(register) => _ = frame.registers.insert(register, frame.raised),
            Op::Reraise(slot) => return Err(End::Raised(*frame.slot(slot)?)),
            Op::Call(target) => {
                let left_open = self.call(target)?;
                if self.mistake == Some(VmMistake::HandlerOutlivesFrame) {
                    frame.blocks.extend(left_open);
                }
            }
            Op::Return(result) => {
                self.result = result;
                return Err(End::Returned);
            }
            Op::Print(number) => self.done.push(number),
            Op::PrintSlot(slot) => self.done.push(*frame.slot(slot)?),
            Op::PrintResult => self.done.push(self.result),
            Op::Throw(number) => return Err(End::Raised(number)),
            Op::PushHandler(target) => frame.blocks.push((target, frame.stack.len())),
            Op::PopHandler => _ = frame.blocks.pop(),
        }
        Ok(())
    }

    /// The host says yes one time in so many.
    fn ask(&mut self, times: u32) -> Result<bool, End> {
        (self.questions, self.idle) = (self.questions + 1, 0);
        if self.questions > 30 { Err(End::StillRunning) } else { Ok(self.host.below(times) == 0) }
    }
}
