//! The instruction set: a byte for the operation, and then its operand.

use extab::Step;

const PUSH: u8 = 1;
pub const DIVIDE: u8 = 2;
const SAY: u8 = 3;
const SHOW: u8 = 4;
const CALL: u8 = 5;
pub const RETURN: u8 = 6;
pub const RERAISE: u8 = 7;

#[derive(Clone, Copy)]
pub enum Message {
    Caught,
    Opened,
    Closed,
    CleanedUp,
}

const MESSAGES: [&str; 4] =
    ["caught fault", "valve opened", "valve closed", "valve closed by the cleanup"];

pub const fn push(value: i8) -> [u8; 2] {
    [PUSH, value as u8]
}

pub const fn say(message: Message) -> [u8; 2] {
    [SAY, message as u8]
}

pub const fn show(message: Message) -> [u8; 2] {
    [SHOW, message as u8]
}

pub const fn call(function: u32) -> [u8; 3] {
    let [low, high, 0, 0] = function.to_le_bytes() else { panic!("a call reaches 64 KiB") };
    [CALL, low, high]
}

#[derive(Clone, Copy)]
pub enum Op {
    Push(i32),
    Divide,
    /// Logs a message.
    Say(&'static str),
    /// Logs a message with the value that it pops.
    Show(&'static str),
    Call(u32),
    Return,
    /// Pops a fault and the offset where it first happened, and raises it again.
    Reraise,
}

/// The instruction at `at`, and its length.
pub const fn decode(code: &[u8], at: u32) -> Option<(Op, u32)> {
    let Some((_, bytes)) = code.split_at_checked(at as usize) else { return None };
    Some(match *bytes {
        [PUSH, value, ..] => (Op::Push(value as i8 as i32), 2),
        [DIVIDE, ..] => (Op::Divide, 1),
        [SAY, message @ 0..4, ..] => (Op::Say(MESSAGES[message as usize]), 2),
        [SHOW, message @ 0..4, ..] => (Op::Show(MESSAGES[message as usize]), 2),
        [CALL, low, high, ..] => (Op::Call(u16::from_le_bytes([low, high]) as u32), 3),
        [RETURN, ..] => (Op::Return, 1),
        [RERAISE, ..] => (Op::Reraise, 1),
        _ => return None,
    })
}

/// What extab needs to know about the instruction at `at`. The loader relies on these, so each step
/// pops every value that its instruction needs, and is not just the net effect.
pub const fn step(code: &[u8], at: u32) -> Step {
    let Some((op, len)) = decode(code, at) else { return Step::invalid() };
    match op {
        Op::Push(_) => Step::new(len, 0, 1).never_raises(),
        Op::Divide => Step::new(len, 2, 1),
        Op::Say(_) => Step::new(len, 0, 0).never_raises(),
        Op::Show(_) => Step::new(len, 1, 0).never_raises(),
        Op::Call(_) => Step::new(len, 0, 1),
        Op::Return => Step::new(len, 1, 0).stop().never_raises(),
        Op::Reraise => Step::new(len, 2, 0).always_raises(),
    }
}
