//! Code as text, with what is known about each instruction.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter};

use super::Flow;
use crate::error::cause::{BuilderCause, Item, TableCause};
use crate::error::code::{CodeCause, CodeError, Position};
use crate::error::{Cause, Error};
use crate::verify::step::{CASE, HANDLER, REACHED, Step};

/// A longer instruction pushes its own entry aside, so that it does not lengthen every line.
const WIDEST_COLUMN: usize = 40;

pub(super) struct Listing<'a, F> {
    pub flow: &'a Flow,
    pub instruction: F,
}

struct Line<'a> {
    offset: u32,
    /// Past `offset`, even for a step that could not be laid out.
    end: u64,
    step: &'a Step,
    text: String,
}

impl<T: Display, F: Fn(u32) -> T> Listing<'_, F> {
    fn lines(&self) -> Vec<Line<'_>> {
        let (mut lines, mut offset) = (Vec::new(), 0);
        for (index, step) in
            self.flow.steps.iter().enumerate().filter(|(_, it)| it.flags & CASE == 0)
        {
            let end =
                if index < self.flow.laid_out { step.end.into() } else { u64::from(offset) + 1 };
            lines.push(Line { offset, end, step, text: (self.instruction)(offset).to_string() });
            offset = step.end;
        }
        lines
    }
}

impl<T: Display, F: Fn(u32) -> T> Display for Listing<'_, F> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let lines = self.lines();
        let digits = lines.last().map_or(0, |line| line.offset.to_string().len()).max(3);
        let widths = lines.iter().map(|line| line.text.chars().count());
        let width = widths.filter(|&width| width <= WIDEST_COLUMN).max().unwrap_or(0);
        let (mut entries, mut error) = (&self.flow.entries[..], self.flow.stack_size.err());
        let explain = |f: &mut Formatter<'_>, error: Error| {
            writeln!(f, "{:digits$}          ^ error: {error}", "")
        };

        writeln!(f, "{:digits$}   depth", "")?;
        let mut covered = None;
        for Line { offset, end, step, text } in lines {
            let sign = if step.marks & HANDLER != 0 { '>' } else { ' ' };
            let depth: &dyn Display = match (step.marks & REACHED != 0, self.flow.is_followed) {
                (true, _) => &step.depth,
                (false, true) => &"dead",
                (false, false) => &"?",
            };
            write!(f, "{sign}{offset:digits$}  {depth:>5}  ")?;

            entries = &entries[entries.iter().take_while(|entry| entry.end <= offset).count()..];
            match entries.first().filter(|entry| entry.start <= offset) {
                None => writeln!(f, "{text}")?,
                Some(entry) => {
                    let (is_first, is_last) =
                        (covered.replace(entry) != Some(entry), u64::from(entry.end) <= end);
                    let bracket =
                        ['│', '┘', '┐', '╴'][usize::from(is_first) << 1 | usize::from(is_last)];
                    write!(f, "{text:width$}  {bracket}")?;
                    if is_first {
                        write!(f, " => {}", entry.target)?;
                        entry.write_depth(f)?;
                    }
                    writeln!(f)?;
                }
            }
            if let Some(error) =
                error.take_if(|error| place(error).is_some_and(|at| u64::from(at) < end))
            {
                explain(f, error)?;
            }
        }
        error.map_or(Ok(()), |error| explain(f, error))
    }
}

/// An offset in the instruction to print the error under.
fn place(error: &Error) -> Option<u32> {
    match error.cause {
        Cause::Code(CodeError {
            cause: CodeCause::Misplaced(_, position, row), offset, ..
        }) => Some(if matches!(position, Position::Inside { .. }) && error.item != Item::Block {
            offset
        } else {
            row.start
        }),
        Cause::Table(TableCause::Builder(BuilderCause::LeftOpen { entered })) => Some(entered),
        _ => error.offset(),
    }
}
