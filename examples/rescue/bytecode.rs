//! What the compiler makes. No instruction enters or leaves a `begin`.

use std::fmt;

use extab::{Flow, Step, TableBuf};

use crate::syntax::Class;

#[derive(Clone, Copy, Debug)]
pub enum Op {
    Int(i64),
    Argument,
    Add,
    Divide,
    Puts,
    Pop,
    Jump(u32),
    /// Jumps unless the exception on top of the stack is of this class.
    JumpUnless(Class, u32),
    Call(usize),
    Return,
    Raise(Class),
    /// Pops an exception and the offset where it was raised, and raises it again.
    Reraise,
}

impl Op {
    pub fn step(self) -> Step {
        let effect = |pops, pushes| Step::new(1, pops, pushes);
        match self {
            Self::Int(_) | Self::Argument => effect(0, 1).never_raises(),
            Self::Add => effect(2, 1).never_raises(),
            Self::Divide => effect(2, 1),
            // `Puts` and `JumpUnless` need the top value, so their steps pop it and push it back.
            Self::Puts => effect(1, 1).never_raises(),
            Self::Pop => effect(1, 0).never_raises(),
            Self::Jump(target) => effect(0, 0).branch(target, 0, 0).stop().never_raises(),
            Self::JumpUnless(_, target) => effect(1, 1).branch(target, 1, 1).never_raises(),
            Self::Call(_) => effect(1, 1),
            Self::Return => effect(1, 0).stop().never_raises(),
            // This is safe only because the language has no loops. With loops, a correct program
            // may raise for ever, so write `.stop()` for its `raise`.
            Self::Raise(_) => effect(0, 0).always_raises(),
            Self::Reraise => effect(2, 0).always_raises(),
        }
    }
}

/// A cast would cut a number that is too large, and so jump to the wrong place.
pub fn to_offset(number: impl TryInto<u32>) -> u32 {
    number.try_into().unwrap_or_else(|_| panic!("an offset must fit 32 bits"))
}

pub struct Method {
    pub name: &'static str,
    pub code: Vec<Op>,
    pub handlers: TableBuf,
    pub stack_size: usize,
    /// Only for the listing. The VM does not need it.
    pub flow: Flow,
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "def {}, with a stack of {}", self.name, self.stack_size)?;
        self.flow.listing(|at| format!("{:?}", self.code[at as usize])).fmt(f)
    }
}
