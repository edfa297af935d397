//! Judging what a VM did with one case, and showing it.

use std::process::ExitStatus;
use std::time::Duration;
use std::{fmt, io, iter};

use crate::cases::case::{Case, Origin};
use crate::text::{counted, seconds};

// The cause of an error is at the start of some tracebacks, and at the end of others.
const FIRST_MESSAGE_LINES: usize = 4;
const LAST_MESSAGE_LINES: usize = 4;
const FIRST_CHARACTERS: usize = 120;
const LAST_CHARACTERS: usize = 80;

/// Runs a program. An error is the fault of the machine or of the command line, and not of the VM.
pub type Vm<'a, 'b> = &'a mut (dyn FnMut(&Case) -> io::Result<Outcome> + 'b);

/// What a VM did with a program.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub output: String,
    pub end: End,
    /// Standard error, or the message of a panic.
    pub message: String,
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

/// A case that ran wrongly. Print it to see the program, and where its output first differs.
#[derive(Clone, Debug)]
pub struct Failure {
    case: Case,
    outcome: Outcome,
    /// How many statements the case had before it was shrunk, if it has been.
    first_size: Option<usize>,
}

impl Failure {
    /// Returns the case.
    #[must_use]
    pub fn case(&self) -> &Case {
        &self.case
    }

    /// Returns what the VM printed. This is empty after a panic. If a command printed too much, this
    /// has the first 64 KiB.
    #[must_use]
    pub fn output(&self) -> &str {
        &self.outcome.output
    }

    /// Returns what the command wrote to standard error, or the message and the place of the panic. Of
    /// more than 64 KiB, only the start and the end are kept.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.outcome.message
    }

    /// Returns whether the command was stopped at the time limit.
    #[must_use]
    pub fn timed_out(&self) -> bool {
        self.fault() == Fault::TimeOut
    }

    /// Runs the case, and returns `None` if it runs correctly.
    pub(crate) fn of(case: &Case, vm: Vm) -> io::Result<Option<Self>> {
        let outcome = vm(case)?;
        let passed = outcome.end.fault().is_none()
            && outcome.output.split_whitespace().eq(case.expected_words());
        Ok((!passed).then(|| Self { case: case.clone(), outcome, first_size: None }))
    }

    pub(crate) fn shrunk_from(self, larger: &Self) -> Self {
        let size = || larger.case.program.statements().skip(1).count();
        Self { first_size: Some(larger.first_size.unwrap_or_else(size)), ..self }
    }

    pub(crate) fn fault(&self) -> Fault {
        self.outcome.end.fault().unwrap_or(Fault::WrongOutput)
    }

    /// How many numbers were printed before the output went wrong.
    pub(crate) fn right_numbers(&self) -> usize {
        let pairs = iter::zip(self.case.expected_words(), self.output().split_whitespace());
        pairs.take_while(|(expected, printed)| expected == printed).count()
    }

    pub(crate) fn lines(&self, most_program_lines: usize) -> Vec<String> {
        let mut lines = vec![self.case.name().to_owned()];
        lines.extend(self.program_lines(most_program_lines));
        lines.extend(
            self.first_size.map(|size| format!("  shrunk  from {}", counted(size, "statement"))),
        );
        lines.extend(self.comparison_lines());
        lines.extend(self.end_line());
        lines.extend(self.message_lines());
        if self.case.origin == Origin::Batch {
            lines.push("Both halves of the batch pass. The cause may be a limit of the VM, which a smaller batch avoids.".into());
        }
        lines
    }

    /// A long program loses its start, which is where a prelude goes.
    fn program_lines(&self, most: usize) -> Vec<String> {
        let source = self.case.source();
        let skipped = source.lines().count().saturating_sub(most);
        let note = (skipped > 0).then(|| format!("    (from line {} on)", skipped + 1));
        let lines = source.lines().skip(skipped).map(|line| format!("    {line}"));
        note.into_iter().chain(lines).collect()
    }

    fn comparison_lines(&self) -> Vec<String> {
        let expected: Vec<String> = self.case.expected_words().collect();
        let printed: Vec<&str> = self.output().split_whitespace().collect();
        let column: usize =
            expected[..self.right_numbers()].iter().map(|word| word.len() + 1).sum();
        let shown = match printed[..] {
            [] => "(nothing)".into(),
            _ => one_line(&printed.join(" "), column + FIRST_CHARACTERS),
        };
        let mut lines =
            vec![format!("expected  {}", expected.join(" ")), format!(" printed  {shown}")];
        if expected != printed {
            lines.push(format!("          {}^", " ".repeat(column)));
        }
        lines
    }

    fn end_line(&self) -> Option<String> {
        let end = match self.outcome.end {
            End::Returned => return None,
            End::Panicked => "with a panic".into(),
            End::Exited(status) => format!("with {status}"),
            End::TimedOut(limit) => format!("when it timed out, after {}", seconds(limit)),
            End::PrintedTooMuch(limit) => format!("when it had printed over {} KiB", limit / 1024),
        };
        Some(format!("   ended  {end}"))
    }

    fn message_lines(&self) -> impl Iterator<Item = String> {
        let title = if self.outcome.end == End::Panicked { "message" } else { "stderr" };
        let lines = self.message().lines().filter(|line| !line.trim().is_empty());
        let mut lines: Vec<String> = lines.map(|line| one_line(line, FIRST_CHARACTERS)).collect();
        let middle = FIRST_MESSAGE_LINES..lines.len().saturating_sub(LAST_MESSAGE_LINES);
        if middle.len() > 1 {
            let mark = format!("… ({} left out)", counted(middle.len(), "line"));
            lines.splice(middle, [mark]);
        }
        let titles = iter::once(title).chain(iter::repeat(""));
        titles.zip(lines).map(|(title, line)| format!("{title:>8}  {line}"))
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.lines(usize::MAX).join("\n"))
    }
}

impl End {
    fn fault(self) -> Option<Fault> {
        match self {
            Self::Returned => None,
            Self::Exited(status) if status.success() => None,
            Self::Exited(_) | Self::Panicked | Self::PrintedTooMuch(_) => Some(Fault::Crash),
            Self::TimedOut(_) => Some(Fault::TimeOut),
        }
    }
}

/// A long text loses its middle, since its end often has the VM's error message.
fn one_line(text: &str, first_characters: usize) -> String {
    let mut characters: Vec<char> = text.chars().collect();
    let middle = first_characters..characters.len().saturating_sub(LAST_CHARACTERS);
    if !middle.is_empty() {
        characters.splice(middle, ['…']);
    }
    characters.into_iter().map(visible).collect()
}

/// Escapes a character that a terminal would hide or obey.
fn visible(character: char) -> String {
    match character {
        '\t' | '"' | '\'' | '\\' => character.into(),
        _ => character.escape_debug().collect(),
    }
}
