//! Keeping count of a run's results, and deciding when it has had enough.

use std::collections::HashSet;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::cases::case::Case;
use crate::report::EarlyEnd;
use crate::report::failure::Failure;
use crate::report::outcome::End;
use crate::run::known::KnownFailures;

/// A VM that hangs or prints without end on one case often does so on hundreds.
const MOST_RUNAWAYS: usize = 3;

/// Several threads add to this.
pub struct Tally {
    pub known: Option<KnownFailures>,
    max_failures: usize,
    results: Mutex<Results>,
}

#[derive(Default)]
pub struct Results {
    pub ran: usize,
    pub passed: usize,
    pub first_case: Option<Case>,
    /// The failures that are not listed, as they came, each with the position of its case.
    pub failures: Vec<(usize, Failure)>,
    pub listed_failures: Vec<(usize, String)>,
    pub listed_passes: HashSet<String>,
    pub plainest_fails: bool,
    pub slow_batches: usize,
    pub early_end: Option<EarlyEnd>,
    time_outs: usize,
    floods: usize,
}

impl Tally {
    pub fn new(known: Option<KnownFailures>, max_failures: usize) -> Self {
        Self { known, max_failures, results: Mutex::default() }
    }

    /// A VM that fails the plainest case has not been tested at all, so no list excuses that.
    pub fn add_case(&self, position: usize, case: &Case, failure: Option<Failure>) {
        let Some(mut results) = self.unless_over() else { return };
        results.ran += 1;
        results.passed += usize::from(failure.is_none());
        results.plainest_fails |= failure.is_some() && case.is_plainest();
        results.first_case.get_or_insert_with(|| case.clone());
        match failure {
            None if self.is_listed(case) => _ = results.listed_passes.insert(case.name().into()),
            None => {}
            Some(_) if self.is_listed(case) && !case.is_plainest() => {
                results.listed_failures.push((position, case.name().into()));
            }
            Some(failure) => self.add_failure(&mut results, position, failure),
        }
    }

    pub fn add_failed_batch(&self, position: usize, failure: Failure) {
        if let Some(mut results) = self.unless_over() {
            self.add_failure(&mut results, position, failure);
        }
    }

    pub fn add_slow_batch(&self) {
        self.results().slow_batches += 1;
    }

    fn add_failure(&self, results: &mut Results, position: usize, failure: Failure) {
        // A flood takes little time, so a run that is to list the failures can go on past it.
        let will_be_listed = !results.plainest_fails
            && self.known.as_ref().is_some_and(|known| known.is_to_be_overwritten);
        match failure.end() {
            End::TimedOut(_) => results.time_outs += 1,
            End::PrintedTooMuch(_) if !will_be_listed => results.floods += 1,
            _ => {}
        }
        results.failures.push((position, failure));
        let Results { time_outs, floods, .. } = *results;
        if time_outs + floods == MOST_RUNAWAYS {
            results.early_end = Some(EarlyEnd::Runaways { time_outs, floods });
        } else if results.failures.len() == self.max_failures {
            results.early_end = Some(EarlyEnd::Failures(self.max_failures));
        }
    }

    pub fn is_listed(&self, case: &Case) -> bool {
        self.known.as_ref().is_some_and(|known| known.names.contains(case.name()))
    }

    pub fn stop(&self) {
        self.results().early_end.get_or_insert(EarlyEnd::Stopped);
    }

    pub fn is_over(&self) -> bool {
        self.unless_over().is_none()
    }

    pub fn results(&self) -> MutexGuard<'_, Results> {
        self.results.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A program that was still running when the run ended does not count.
    fn unless_over(&self) -> Option<MutexGuard<'_, Results>> {
        Some(self.results()).filter(|results| results.early_end.is_none())
    }
}
