//! The instruction set.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Op {
    Push(i64),
    Pop,
    Work(i64),
    Report,
    Jump(u32),
    /// Counts down the value on top of the stack, or jumps if it is 0.
    Next(u32),
    Return,
    /// Pops an exception, and raises it again.
    Reraise,
    PushHandler(u32),
    PopHandler,
}

impl Op {
    pub fn retarget(self, map: impl Fn(u32) -> u32) -> Self {
        match self {
            Self::Jump(target) => Self::Jump(map(target)),
            Self::Next(target) => Self::Next(map(target)),
            Self::PushHandler(target) => Self::PushHandler(map(target)),
            _ => self,
        }
    }
}
