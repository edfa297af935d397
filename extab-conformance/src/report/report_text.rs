//! The text of a report.

use std::fmt;

use crate::language::construct::Construct::{Print, Throw};
use crate::report::failure::Failure;
use crate::report::failure_text::Room;
use crate::report::{EarlyEnd, Listed, Report};
use crate::text::{OVERWRITE_VARIABLE, counted, with_commas};

pub const MOST_IN_FULL: usize = 3;
const MOST_LINES: usize = 120;
/// What is kept for each list of names: a blank line, a title, one name, and a count.
const LINES_FOR_LIST: usize = 4;

/// Names under a title.
struct List {
    title: String,
    names: Vec<String>,
}

impl Report {
    fn summary(&self) -> Vec<String> {
        let mut lines = vec![self.first_line()];
        if self.slow_batches > 0 {
            let batches = counted(self.slow_batches, "batch");
            lines.push(format!("{batches} timed out, but passed in halves, which is no failure."));
        }
        lines.extend(self.early_end.map(EarlyEnd::note));
        let has_failed = |construct| self.failures.iter().any(|it| it.case().is_only(construct));
        if has_failed(Print) || has_failed(Throw) {
            lines.push(
                "Even the simplest cases fail, so check the templates and the command first."
                    .into(),
            );
        }
        lines.extend(self.listed.as_ref().and_then(|listed| listed.note(self)));
        lines
    }

    fn first_line(&self) -> String {
        let batches = self.failures.iter().filter(|it| it.case().is_batch()).count();
        let known = self.listed.as_ref().map_or(0, |listed| listed.failed);
        let mut clauses = Vec::new();
        if batches > 0 {
            clauses.push(format!("{} failed only as a whole", counted(batches, "batch")));
        }
        clauses.push(match self.failures.len() - batches {
            0 if batches > 0 => {
                format!("none of {} failed alone", counted(self.ran - known, "case"))
            }
            0 => format!("{} ran correctly", counted(self.ran - known, "case")),
            failed => {
                format!("{} of {} ran wrongly", with_commas(failed), counted(self.ran, "case"))
            }
        });
        if known > 0 {
            clauses.push(format!("{} failed as listed", with_commas(known)));
        }
        let lead = match self.smallest.len() {
            0 => "",
            1 => " This is the smallest failure.",
            _ => " These are the smallest failures.",
        };
        format!("{}.{lead}", clauses.join(", and "))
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
            let in_full = failure.lines(Room::IN_REPORT);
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
        if self.ran == 0 && self.early_end.is_some() {
            return f.write_str("The run was stopped before any case had ended.");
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

impl EarlyEnd {
    fn note(self) -> String {
        let cause = match self {
            Self::Stopped => return "The run was stopped early.".into(),
            Self::Failures(count) => counted(count, "failure"),
            Self::Runaways { time_outs, floods: 0 } => counted(time_outs, "time-out"),
            Self::Runaways { time_outs: 0, floods } => {
                format!("{floods} programs printed too much")
            }
            Self::Runaways { time_outs, floods } => {
                format!("{} programs timed out or printed too much", time_outs + floods)
            }
        };
        format!("The run was ended after {cause}.")
    }
}

impl Listed {
    fn note(&self, report: &Report) -> Option<String> {
        let plainest_fails = report.failures.iter().any(|it| it.case().is_plainest());
        let fact = match self.was_overwritten {
            Some(true) => "has been overwritten.".into(),
            Some(false) if plainest_fails => {
                "has not been overwritten, since the plainest case fails.".into()
            }
            Some(false) => "has not been overwritten, since the run ended early.".into(),
            None if plainest_fails => "cannot excuse the plainest case, which must pass.".into(),
            None if self.is_out_of_date() => {
                format!("is out of date. Edit it, or run with {OVERWRITE_VARIABLE}=overwrite.")
            }
            None => return None,
        };
        Some(format!("{} {fact}", self.path.display()))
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
