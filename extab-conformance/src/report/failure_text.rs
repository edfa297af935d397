//! The text of one failure.

use std::{fmt, iter};

use crate::report::failure::Failure;
use crate::report::outcome::End;
use crate::text::{counted, seconds};

/// The cause of an error is at the start of some tracebacks, and at the end of others.
const STDERR_LINES: usize = 8;
const FIRST_CHARACTERS: usize = 120;
const LAST_CHARACTERS: usize = 80;
/// Of the numbers before the first wrong one, this many are shown.
const RIGHT_NUMBERS: usize = 30;

/// How much of a failure is shown.
#[derive(Clone, Copy)]
pub struct Room {
    /// The lines of the whole failure. The program gets those that are left.
    lines: usize,
    /// The lines of an error that the VM has printed or panicked with, which may be a listing.
    error_lines: usize,
    program_width: usize,
}

impl Room {
    pub const IN_REPORT: Self = Self { lines: 90, error_lines: 60, program_width: 300 };
    const ENDLESS: Self =
        Self { lines: usize::MAX, error_lines: usize::MAX, program_width: usize::MAX };
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.lines(Room::ENDLESS).join("\n"))
    }
}

impl Failure {
    pub(crate) fn lines(&self, room: Room) -> Vec<String> {
        let facts = self.fact_lines(room);
        let program = self.program_lines(room.lines - facts.len(), room.program_width);
        [vec![self.case().name().into()], program, facts].concat()
    }

    /// A long program loses its start, which is where a prelude goes.
    fn program_lines(&self, most: usize, width: usize) -> Vec<String> {
        let source = self.case().source();
        let skipped = source.lines().count().saturating_sub(most);
        let note = (skipped > 0).then(|| format!("(from line {} on)", skipped + 1));
        let lines = source.lines().skip(skipped).map(|it| shortened(it, width - LAST_CHARACTERS));
        note.into_iter().chain(lines).map(|line| format!("    {line}")).collect()
    }

    fn fact_lines(&self, room: Room) -> Vec<String> {
        let mut lines = Vec::new();
        lines.extend(
            self.first_size.map(|it| format!("  shrunk  from {}", counted(it, "statement"))),
        );
        let (words, error) = self.words_and_error();
        lines.extend(self.comparison_lines(words));
        lines.extend(titled("and then", error, room.error_lines));
        lines.extend(self.end_line());
        lines.extend(match self.end() {
            End::Panicked => titled("message", self.message(), room.error_lines),
            _ => titled("stderr", self.message(), STDERR_LINES),
        });
        if self.case().is_batch() {
            lines.extend([
                "Both halves of the batch pass. The cause may be a limit of the VM, which a smaller batch avoids.".into(),
                "It may also be a bug that takes two cases, or a VM that is flaky.".into(),
            ]);
        }
        lines
    }

    /// Splits the output before an error of several lines, whose layout matters. Any other output is
    /// only words.
    fn words_and_error(&self) -> (&str, &str) {
        let output = self.output();
        let is_numbers = |line: &&str| line.split_whitespace().all(|it| it.parse::<f64>().is_ok());
        let is_prose = |line: &&str| !is_numbers(line) && line.trim().contains(' ');
        let is_flood = matches!(self.end(), End::PrintedTooMuch(_));
        if is_flood || output.lines().filter(is_prose).count() < 2 {
            return (output, "");
        }
        output.split_at(output.split_inclusive('\n').take_while(is_numbers).map(str::len).sum())
    }

    fn comparison_lines(&self, printed: &str) -> Vec<String> {
        let expected: Vec<String> = self.case().expected_words().collect();
        let expected: Vec<&str> = expected.iter().map(String::as_str).collect();
        let printed: Vec<&str> = printed.split_whitespace().collect();
        let right = self.right_numbers().min(printed.len());
        let skipped = right.saturating_sub(RIGHT_NUMBERS);
        let mark = if skipped > 0 { "… " } else { "" };
        let column = mark.chars().count()
            + expected[skipped..right].iter().map(|word| word.len() + 1).sum::<usize>();
        let shown = |words: &[&str]| match words {
            [] => "(nothing)".into(),
            _ => visible(&shortened(
                &format!("{mark}{}", words[skipped..].join(" ")),
                column + FIRST_CHARACTERS,
            )),
        };
        let mut lines = vec![
            format!("expected  {}", shown(&expected)),
            format!(" printed  {}", shown(&printed)),
        ];
        if expected != printed {
            lines.push(format!("          {}^", " ".repeat(column)));
        }
        lines
    }

    fn end_line(&self) -> Option<String> {
        let end = match self.end() {
            End::Returned => return None,
            End::Panicked => "with a panic".into(),
            End::Exited(status) => format!("with {status}"),
            End::TimedOut(limit) => format!("when it timed out, after {}", seconds(limit)),
            End::PrintedTooMuch(limit) => format!("when it had printed over {} KiB", limit / 1024),
        };
        Some(format!("   ended  {end}"))
    }
}

/// The lines of a text, with a title beside the first. If there are too many, the middle is left out.
fn titled(title: &str, text: &str, most: usize) -> Vec<String> {
    let lines = text.lines().filter(|line| !line.trim().is_empty());
    let mut lines: Vec<String> =
        lines.map(|it| visible(&shortened(it, FIRST_CHARACTERS))).collect();
    let middle = most / 2..lines.len().saturating_sub(most / 2);
    if middle.len() > 1 {
        let mark = format!("… ({} left out)", counted(middle.len(), "line"));
        lines.splice(middle, [mark]);
    }
    let titles = iter::once(title).chain(iter::repeat(""));
    titles.zip(lines).map(|(title, line)| format!("{title:>8}  {line}")).collect()
}

/// A long line loses its middle, since its end often has the VM's error message.
fn shortened(line: &str, first_characters: usize) -> String {
    let mut characters: Vec<char> = line.chars().collect();
    let middle = first_characters..characters.len().saturating_sub(LAST_CHARACTERS);
    if !middle.is_empty() {
        characters.splice(middle, ['…']);
    }
    characters.into_iter().collect()
}

/// Escapes each character that a terminal would hide or obey.
fn visible(line: &str) -> String {
    let escaped = |character: char| match character {
        '\t' | '"' | '\'' | '\\' => character.to_string(),
        _ => character.escape_debug().collect(),
    };
    line.chars().map(escaped).collect()
}
