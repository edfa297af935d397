//! Judging what a VM did with one case, and showing it.

use std::process::ExitStatus;
use std::time::Duration;

use crate::case::Case;

/// How long a program may run before it is taken to hang.
pub const TIME_LIMIT: Duration = Duration::from_secs(10);
/// How many bytes a command may print.
pub const OUTPUT_LIMIT: u64 = 64 * 1024;

// These keep one failure well within the lines of a report.
const MOST_PROGRAM_LINES: usize = 90;
const MOST_MESSAGE_LINES: usize = 8;
const FIRST_CHARACTERS: usize = 120;
const LAST_CHARACTERS: usize = 80;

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
    TimedOut,
    PrintedTooMuch,
}

/// A case that ran wrongly.
#[derive(Clone, Debug)]
pub struct Failure {
    case: Case,
    outcome: Outcome,
}

impl Failure {
    /// Returns the case.
    #[must_use]
    pub fn case(&self) -> &Case {
        &self.case
    }

    /// Returns what the VM printed. This is empty after a panic, and has at most the first 64 KiB of a
    /// command's standard output.
    #[must_use]
    pub fn output(&self) -> &str {
        &self.outcome.output
    }

    /// Returns `None` if the case ran correctly.
    pub(crate) fn of(case: Case, outcome: Outcome) -> Option<Self> {
        let ended_well = match outcome.end {
            End::Returned => true,
            End::Exited(status) => status.success(),
            End::Panicked | End::TimedOut | End::PrintedTooMuch => false,
        };
        let passed = ended_well && outcome.output.split_whitespace().eq(expected_words(&case));
        (!passed).then_some(Self { case, outcome })
    }

    /// The failure in full, as a report shows it.
    pub(crate) fn lines(&self) -> Vec<String> {
        let mut lines = vec![self.case.name().to_owned()];
        lines.extend(self.program_lines());
        lines.extend(self.comparison_lines());
        lines.extend(self.end_line());
        lines.extend(self.message_lines());
        lines
    }

    /// A long program loses its start, which is where a prelude goes.
    fn program_lines(&self) -> Vec<String> {
        let source = self.case.source();
        let skipped = source.lines().count().saturating_sub(MOST_PROGRAM_LINES);
        let note = (skipped > 0).then(|| format!("    (from line {} on)", skipped + 1));
        let lines = source.lines().skip(skipped).map(|line| format!("    {line}"));
        note.into_iter().chain(lines).collect()
    }

    fn comparison_lines(&self) -> Vec<String> {
        let expected: Vec<String> = expected_words(&self.case).collect();
        let printed: Vec<&str> = self.output().split_whitespace().collect();
        let agreeing = expected.iter().zip(&printed).take_while(|(left, right)| left == right);
        let column: usize = agreeing.map(|(word, _)| word.len() + 1).sum();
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
            End::TimedOut => format!("when it timed out, after {} seconds", TIME_LIMIT.as_secs()),
            End::PrintedTooMuch => format!("when it had printed over {} KiB", OUTPUT_LIMIT / 1024),
        };
        Some(format!("   ended  {end}"))
    }

    fn message_lines(&self) -> impl Iterator<Item = String> {
        let title = if self.outcome.end == End::Panicked { "message" } else { "stderr" };
        let lines = self.outcome.message.lines().filter(|line| !line.trim().is_empty());
        lines.take(MOST_MESSAGE_LINES).enumerate().map(move |(position, line)| {
            let title = if position == 0 { title } else { "" };
            format!("{title:>8}  {}", one_line(line, FIRST_CHARACTERS))
        })
    }
}

fn expected_words(case: &Case) -> impl Iterator<Item = String> {
    case.expected().iter().map(u32::to_string)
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
