//! The result of a run.

pub mod failure;
pub mod failure_text;
pub mod outcome;
pub mod report_text;

use std::io;
use std::path::PathBuf;

use failure::Failure;

/// Which cases ran wrongly. Print it to see the [smallest](Self::smallest) of them, in at most 120 lines.
#[derive(Clone, Debug)]
#[must_use = "a run does not panic when a case fails, so assert that the report has `passed`"]
pub struct Report {
    pub(crate) ran: usize,
    pub(crate) failures: Vec<Failure>,
    pub(crate) smallest: Vec<Failure>,
    /// How many failures each of `smallest` accounts for.
    pub(crate) accounted: Vec<usize>,
    /// How many batches timed out although their halves passed.
    pub(crate) slow_batches: usize,
    pub(crate) early_end: Option<EarlyEnd>,
    pub(crate) listed: Option<Listed>,
    /// Why the run could not be made.
    pub(crate) error: Option<String>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum EarlyEnd {
    /// So many programs had to be stopped.
    Runaways {
        time_outs: usize,
        floods: usize,
    },
    Failures(usize),
    /// The caller has asked for it.
    Stopped,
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

impl Listed {
    fn is_out_of_date(&self) -> bool {
        !self.passing.is_empty() || !self.missing.is_empty()
    }
}

impl Report {
    /// Returns whether every case ran correctly, apart from known failures. It returns `false` if no case
    /// ran, or if the list of known failures is out of date.
    #[must_use]
    pub fn passed(&self) -> bool {
        let is_out_of_date = self.listed.as_ref().is_some_and(Listed::is_out_of_date);
        self.ran > 0 && self.failures.is_empty() && !is_out_of_date
    }

    /// Returns how many cases ran. A batch counts as its cases, and shrinking does not count.
    #[must_use]
    pub fn ran(&self) -> usize {
        self.ran
    }

    /// Returns every case that ran wrongly, as it was given and in that order, apart from known failures.
    /// A [batch](crate::Runner::batch) is among them if it crashed or printed wrongly while both its halves
    /// passed.
    #[must_use]
    pub fn failures(&self) -> &[Failure] {
        &self.failures
    }

    /// Returns the failures that the text shows or names, in that order. A random or stateful program has been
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
            slow_batches: 0,
            early_end: None,
            listed: None,
            error: Some(error.to_string()),
        }
    }
}
