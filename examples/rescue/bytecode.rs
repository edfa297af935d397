//! What the compiler makes. No instruction enters or leaves a `begin`.

use std::fmt;

use extab::TableBuf;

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

pub struct Method {
    pub name: &'static str,
    pub code: Vec<Op>,
    pub handlers: TableBuf,
}

/// The code, with each entry of the table beside the instructions that it covers.
impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "def {}", self.name)?;
        for (offset, op) in (0..).zip(&self.code) {
            let op = format!("{offset:4}  {op:?}");
            match self.handlers.as_table().lookup(offset) {
                Some(entry) if entry.start == offset => writeln!(f, "{op:42}| {entry}")?,
                Some(_) => writeln!(f, "{op:42}|")?,
                None => writeln!(f, "{op}")?,
            }
        }
        Ok(())
    }
}
