//! Code as text, with what is known about each instruction.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter};

use super::roles::{Roles, place};
use super::{Flow, Source};
use crate::construct::builder::Builder;
use crate::construct::pieces::Joined;
use crate::entry::Entry;
use crate::table::print::Depth;
use crate::verify::step::Step;

/// Roles line up after any text that is no wider than this.
const TEXT_WIDTH: usize = 16;

pub(super) struct Listing<'a, F> {
    pub flow: &'a Flow,
    pub instruction: F,
}

struct Line<'a> {
    offset: u32,
    /// Past `offset`, even for a step that could not be laid out.
    end: u64,
    step: &'a Step,
    /// The handler column: a bracket, and on an entry's first line its handler.
    handler: String,
}

impl Flow {
    fn lines(&self) -> Vec<Line<'_>> {
        let joined = Joined::new(&self.found.pieces, &self.found.rows);
        let mut entries = joined.map(|(entry, _)| entry).peekable();
        let (mut lines, mut offset, mut previous) = (Vec::new(), 0, None);
        for (index, step) in self.steps.iter().enumerate().filter(|(_, it)| !it.is_case()) {
            let end = if index < self.laid_out { step.end.into() } else { u64::from(offset) + 1 };
            while entries.next_if(|entry| entry.end <= offset).is_some() {}
            let handler = match entries.peek().filter(|entry| entry.start <= offset) {
                Some(entry) => {
                    let is_first = previous.replace(*entry) != Some(*entry);
                    self.handler_column(entry, is_first, u64::from(entry.end) <= end)
                }
                None => String::new(),
            };
            lines.push(Line { offset, end, step, handler });
            offset = step.end;
        }
        lines
    }

    fn handler_column(&self, entry: &Entry, is_first: bool, is_last: bool) -> String {
        if !is_first {
            return if is_last { "┘" } else { "│" }.into();
        }
        let target: &dyn Display = match self.found.source {
            Source::Builder { .. } if entry.target == Builder::UNBOUND => &"unbound",
            _ => &entry.target,
        };
        format!("{} => {target} {}", if is_last { '╴' } else { '┐' }, Depth(entry))
    }

    /// Each message with its offset, and the roles. Both are in the order of the code.
    fn remarks(&self) -> (Vec<(u32, String)>, Roles) {
        let mut messages = Vec::new();
        let mut roles = Vec::new();
        if let Err(error) = &self.found.table {
            let mut message = format!("   error: {error:#}");
            if self.found.stack_size.is_ok() {
                message +=
                    "\n  note: the code verifies, so this matters only if you need a `Table`";
            }
            messages.push((place(error, &self.found.rows, &mut roles), message));
        }
        for warning in self.warnings().unwrap_or_default() {
            messages.push((warning.offset(), format!(" warning: {warning:#}")));
            roles.extend(warning.roles());
        }
        messages.sort_by_key(|(offset, _)| *offset);
        roles.sort_unstable();
        roles.dedup();
        (messages, roles)
    }
}

impl<T: Display, F: Fn(u32) -> T> Display for Listing<'_, F> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let lines = self.flow.lines();
        let (messages, roles) = self.flow.remarks();
        let mut messages = messages.iter().peekable();
        let mut roles = roles.iter().peekable();
        let digits = lines.last().map_or(0, |line| line.offset.to_string().len()).max(5);
        let width = lines.iter().map(|line| line.handler.chars().count()).fold(7, usize::max);
        let explain = |f: &mut Formatter<'_>, (_, message): &(u32, String)| {
            writeln!(f, "{}", message.replace('\n', "\n  "))
        };

        writeln!(f, "{:>1$}  depth  handler", "offset", digits + 1)?;
        for Line { offset, end, step, handler } in lines {
            let sign = if step.starts_handler() { '>' } else { ' ' };
            let depth: &dyn Display = match (step.is_reached(), self.flow.found.is_followed) {
                (true, _) => &step.depth,
                (false, true) => &"dead",
                (false, false) => &"?",
            };
            let text = (self.instruction)(offset).to_string();
            let mut text = text.lines();
            let first = text.next().unwrap_or("");
            let mut line = format!(
                "{sign}{offset:digits$}  {depth:>5}  {handler:width$}  {first:TEXT_WIDTH$}"
            );
            let mut separator = " <- ";
            while let Some((_, role)) = roles.next_if(|(at, _)| u64::from(*at) < end) {
                line += &format!("{separator}{role}");
                separator = ", ";
            }
            writeln!(f, "{}", line.trim_end())?;
            let bracket = if handler.starts_with(['┐', '│']) { "│" } else { "" };
            text.try_for_each(|more| {
                writeln!(f, " {:digits$}         {bracket:width$}  {more}", "")
            })?;
            while let Some(message) = messages.next_if(|(at, _)| u64::from(*at) < end) {
                explain(f, message)?;
            }
        }
        messages.try_for_each(|message| explain(f, message))
    }
}
