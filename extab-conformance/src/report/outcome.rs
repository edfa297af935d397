//! What a VM did with one program.

use std::process::ExitStatus;
use std::time::Duration;

#[derive(Debug)]
pub struct Outcome {
    pub output: Box<str>,
    pub end: End,
    /// Standard error, or the message of a panic.
    pub message: Box<str>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum End {
    Returned,
    Panicked,
    Exited(ExitStatus),
    /// This has the limit.
    TimedOut(Duration),
    /// This has the limit, in bytes.
    PrintedTooMuch(usize),
}

/// The ways to fail, which seldom have the same cause.
#[derive(Clone, Copy, PartialEq)]
pub enum Fault {
    WrongOutput,
    Crash,
    TimeOut,
}

impl End {
    /// This is `None` for a normal end, after which only the output can be wrong.
    pub fn fault(self) -> Option<Fault> {
        match self {
            Self::Returned => None,
            Self::Exited(status) if status.success() => None,
            Self::Exited(_) | Self::Panicked | Self::PrintedTooMuch(_) => Some(Fault::Crash),
            Self::TimedOut(_) => Some(Fault::TimeOut),
        }
    }
}
