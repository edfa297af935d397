//! The result of a run, and its text.

pub mod failure;

use std::path::PathBuf;
use std::{fmt, io};

use crate::cases::case::Origin;
use crate::report::failure::Failure;
use crate::run::known::VARIABLE;
use crate::text::{counted, with_commas};

pub(crate) const MOST_IN_FULL: usize = 3;
const MOST_LINES: usize = 120;
/// This keeps one failure within the lines of a report.
const MOST_PROGRAM_LINES: usize = 80;
/// What is kept for each list of names: a blank line, a title, one name, and a count.
const LINES_FOR_LIST: usize = 4;

/// Which cases ran wrongly. Print it to see the [smallest](Self::smallest) of them, in at most 120 lines.
#[derive(Clone, Debug)]
#[must_use = "a run does not panic when a case fails, so assert that the report has `passed`"]
pub struct Report {
    pub(crate) ran: usize,
    pub(crate) failures: Vec<Failure>,
    pub(crate) smallest: Vec<Failure>,
    /// How many failures each of `smallest` accounts for.
    pub(crate) accounted: Vec<usize>,
    pub(crate) early_end: Option<EarlyEnd>,
    pub(crate) listed: Option<Listed>,
    /// Why the run could not be made.
    pub(crate) error: Option<String>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum EarlyEnd {
    TimeOuts(usize),
    Failures(usize),
}

/// What became of the list of known failures.
#[derive(Clone, Debug)]
pub(crate) struct Listed {
    pub path: PathBuf,
    pub failed: usize,
    pub passing: Vec<String>,
    pub missing: Vec<String>,
    /// This is `None` unless that was asked for.
    pub was_overwritten: Option<bool>,
}

/// Names under a title.
struct List {
    title: String,
    names: Vec<String>,
}

impl Report {
    /// Returns whether every case ran correctly, apart from known failures. It returns `false` if no case
    /// ran, or if the list of known failures is out of date.
    #[must_use]
    pub fn passed(&self) -> bool {
        self.ran > 0 && self.failures.is_empty() && self.stale_lists().is_empty()
    }

    /// Returns how many cases ran. A batch counts as its cases, and shrinking does not count.
    #[must_use]
    pub fn ran(&self) -> usize {
        self.ran
    }

    /// Returns every case that ran wrongly, as it was given and in that order, apart from known failures.
    /// A [batch](crate::Runner::batch) is among them if it failed while both its halves passed.
    #[must_use]
    pub fn failures(&self) -> &[Failure] {
        &self.failures
    }

    /// Returns the failures that the text shows or names, in that order. A random program has been
    /// [shrunk](crate::Runner#shrinking), and keeps its name.
    ///
    /// One bug fails many cases, so a failure is left out if a smaller one *accounts for* it. That takes
    /// three things:
    ///
    /// - Both fail in the same way: with wrong output, a crash or a time-out.
    /// - The larger has all the constructs of the smaller, in the same order.
    /// - The output of both goes wrong at a similar point. Between the last right number and the first
    ///   wrong one, some blocks should end, each in a certain way and perhaps with an exit pending. The
    ///   larger has all such events of the smaller, in the same order.
    ///
    /// This is a guess, so one bug can have several entries, and now and then an entry hides a second
    /// bug. The first entry is the smallest, and the first three differ as much as they can.
    #[must_use]
    pub fn smallest(&self) -> &[Failure] {
        &self.smallest
    }

    pub(crate) fn of_error(error: io::Error) -> Self {
        Self {
            ran: 0,
            failures: Vec::new(),
            smallest: Vec::new(),
            accounted: Vec::new(),
            early_end: None,
            listed: None,
            error: Some(error.to_string()),
        }
    }

    fn summary(&self) -> Vec<String> {
        let is_batch = |failure: &&Failure| failure.case().origin == Origin::Batch;
        let batches = self.failures.iter().filter(is_batch).count();
        let known = self.listed.as_ref().map_or(0, |listed| listed.failed);
        let mut first = match self.failures.len() - batches {
            0 => format!("{} ran correctly", counted(self.ran - known, "case")),
            failed => {
                format!("{} of {} ran wrongly", with_commas(failed), counted(self.ran, "case"))
            }
        };
        if known > 0 {
            first += &format!(", and {} failed as listed", with_commas(known));
        }
        first += match self.smallest.len() {
            0 => ".",
            1 => ". This is the smallest failure.",
            _ => ". These are the smallest failures.",
        };
        let mut lines = vec![first];
        if batches > 0 {
            let batches =
                if batches == 1 { "1 batch".into() } else { format!("{batches} batches") };
            lines.push(format!("{batches} failed only as a whole."));
        }
        lines.extend(self.early_end.map(|end| match end {
            EarlyEnd::TimeOuts(count) => format!("The run was ended after {count} time-outs."),
            EarlyEnd::Failures(count) => {
                format!("The run was ended after {}.", counted(count, "failure"))
            }
        }));
        if self.failures.iter().any(|it| ["`print`", "`throw`"].contains(&it.case().name())) {
            lines.push(
                "Even the simplest cases fail, so check the templates and the command first."
                    .into(),
            );
        }
        lines.extend(self.listed.as_ref().and_then(Listed::note));
        lines
    }

    fn stale_lists(&self) -> Vec<List> {
        let Some(listed) = &self.listed else { return Vec::new() };
        let lists = [(&listed.passing, "now pass"), (&listed.missing, "are not among the cases")];
        let lists = lists.into_iter().filter(|(names, _)| !names.is_empty());
        lists
            .map(|(names, fact)| List {
                title: format!("Known failures that {fact} ({}):", with_commas(names.len())),
                names: names.clone(),
            })
            .collect()
    }

    /// Adds the first few entries while they fit, and returns how many it added.
    fn add_in_full(&self, lines: &mut Vec<String>, most_lines: usize) -> usize {
        let mut shown = 0;
        for (failure, &count) in self.smallest.iter().zip(&self.accounted).take(MOST_IN_FULL) {
            let in_full = failure.lines(MOST_PROGRAM_LINES);
            if lines.len() + in_full.len() + 2 > most_lines {
                break;
            }
            lines.push(String::new());
            lines.extend(in_full);
            lines.push(format!("This accounts for {}.", counted(count, "failure")));
            shown += 1;
        }
        shown
    }

    fn named_entries(&self, shown: usize) -> Option<List> {
        let name = |(failure, &count): (&Failure, &usize)| {
            let how = if failure.timed_out() { "times out, " } else { "" };
            format!("{} ({how}{})", failure.case().name(), counted(count, "failure"))
        };
        let names: Vec<String> =
            self.smallest.iter().zip(&self.accounted).skip(shown).map(name).collect();
        let title = "These fail too, and may be further bugs or more of the same:".into();
        (!names.is_empty()).then_some(List { title, names })
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(error) = &self.error {
            return write!(f, "The run failed: {error}");
        }
        if self.ran == 0 {
            return f.write_str(
                "No case ran. Check whether a filter leaves them all out, or the range of seeds is empty.",
            );
        }
        let (mut lines, mut lists) = (self.summary(), self.stale_lists());
        let shown = self.add_in_full(&mut lines, MOST_LINES - LINES_FOR_LIST * (lists.len() + 1));
        lists.extend(self.named_entries(shown));
        for (later, list) in (0..lists.len()).rev().zip(lists) {
            list.add_to(&mut lines, MOST_LINES - LINES_FOR_LIST * later);
        }
        f.write_str(&lines.join("\n"))
    }
}

impl Listed {
    fn note(&self) -> Option<String> {
        let path = self.path.display();
        match self.was_overwritten {
            Some(true) => Some(format!("{path} has been overwritten.")),
            Some(false) => {
                Some(format!("{path} has not been overwritten, since the run ended early."))
            }
            None if self.passing.is_empty() && self.missing.is_empty() => None,
            None => {
                Some(format!("{path} is out of date. Edit it, or run with {VARIABLE}=overwrite."))
            }
        }
    }
}

impl List {
    fn add_to(self, lines: &mut Vec<String>, most_lines: usize) {
        lines.extend([String::new(), self.title]);
        let room = most_lines - lines.len();
        let named = if self.names.len() <= room { self.names.len() } else { room - 1 };
        lines.extend(self.names[..named].iter().map(|name| format!("- {name}")));
        if named < self.names.len() {
            lines.push(format!("- and {} more", with_commas(self.names.len() - named)));
        }
    }
}
