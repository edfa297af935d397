//! The result of a run, and the choice of which failures to show.

use std::fmt;

use crate::construct::Spelling;
use crate::failure::Failure;

const MOST_LINES: usize = 120;
const MOST_IN_FULL: usize = 3;
/// What is kept for the failures that are only named: a blank line, a title, one name, and a count.
const LINES_FOR_NAMES: usize = 4;

/// Which cases ran wrongly. Print it to see the smallest of them.
///
/// One bug fails many cases, so the text leaves out a case if a smaller one with the same nest of
/// constructs fails, or one that has only some of those constructs. It takes at most 120 lines.
#[derive(Clone, Debug)]
#[must_use = "a run does not panic when a case fails, so assert that the report has `passed`"]
pub struct Report {
    pub(crate) ran: usize,
    pub(crate) failures: Vec<Failure>,
    /// How many programs had timed out, if that ended the run.
    pub(crate) ended_by_time_outs: Option<usize>,
}

impl Report {
    /// Returns whether every case ran correctly. It returns `false` if no case ran.
    #[must_use]
    pub fn passed(&self) -> bool {
        self.ran > 0 && self.failures.is_empty()
    }

    /// Returns how many cases ran.
    #[must_use]
    pub fn ran(&self) -> usize {
        self.ran
    }

    /// Returns every case that ran wrongly, in the order of the cases.
    #[must_use]
    pub fn failures(&self) -> &[Failure] {
        &self.failures
    }

    /// The failures that no smaller one accounts for, smallest first.
    fn smallest(&self) -> Vec<&Failure> {
        let mut by_size: Vec<&Failure> = self.failures.iter().collect();
        by_size.sort_by_key(|it| (constructs_of(it).len(), it.case().source().len()));
        let mut smallest: Vec<&Failure> = Vec::new();
        for failure in by_size {
            let constructs = &constructs_of(failure);
            if !smallest.iter().any(|kept| is_subsequence(&constructs_of(kept), constructs)) {
                smallest.push(failure);
            }
        }
        smallest
    }

    fn summary(&self, smallest: &[&Failure]) -> Vec<String> {
        let (failed, ran) = (with_commas(self.failures.len()), cases(self.ran));
        let which = if smallest.len() == 1 { "This is" } else { "These are" };
        let mut lines = vec![format!("{failed} of {ran} ran wrongly. {which} the smallest.")];
        if let Some(count) = self.ended_by_time_outs {
            lines.push(format!("The run was ended after {count} time-outs."));
        }
        if !smallest[0].case().name().contains(" in ") {
            lines.push(
                "Even the simplest cases fail, so check the templates and the command first."
                    .into(),
            );
        }
        lines
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.ran == 0 {
            return f.write_str("No case ran. Check whether a filter leaves them all out, or the range of seeds is empty.");
        }
        if self.passed() {
            return write!(f, "{} ran correctly.", cases(self.ran));
        }
        let smallest = self.smallest();
        let mut lines = self.summary(&smallest);
        let shown = add_in_full(&mut lines, &smallest);
        add_names(&mut lines, &smallest[shown..]);
        f.write_str(&lines.join("\n"))
    }
}

/// Adds the first few failures while they fit, and returns how many it added.
fn add_in_full(lines: &mut Vec<String>, failures: &[&Failure]) -> usize {
    let mut shown = 0;
    for in_full in failures.iter().take(MOST_IN_FULL).map(|failure| failure.lines()) {
        if lines.len() + 1 + in_full.len() + LINES_FOR_NAMES > MOST_LINES {
            break;
        }
        lines.push(String::new());
        lines.extend(in_full);
        shown += 1;
    }
    shown
}

fn add_names(lines: &mut Vec<String>, failures: &[&Failure]) {
    if failures.is_empty() {
        return;
    }
    lines.extend(["", "These may have other causes:"].map(String::from));
    let room = MOST_LINES - lines.len();
    let named = if failures.len() <= room { failures.len() } else { room - 1 };
    lines.extend(failures[..named].iter().map(|failure| format!("- {}", failure.case().name())));
    if named < failures.len() {
        lines.push(format!("- and {} more", with_commas(failures.len() - named)));
    }
}

fn constructs_of(failure: &Failure) -> Vec<Spelling> {
    let spellings = failure.case().program.statements().skip(1).map(|it| it.spelling);
    spellings.filter(|it| !it.construct.blocks().is_empty()).collect()
}

/// Whether `part` is `whole` with any number of its constructs taken out.
fn is_subsequence(part: &[Spelling], whole: &[Spelling]) -> bool {
    let mut rest = whole.iter();
    part.iter().all(|wanted| rest.any(|construct| construct == wanted))
}

fn cases(count: usize) -> String {
    if count == 1 { "1 case".into() } else { format!("{} cases", with_commas(count)) }
}

fn with_commas(number: usize) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", with_commas(number / 1000), number % 1000),
    }
}
