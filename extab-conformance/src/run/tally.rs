//! One run, whatever kind of VM it has: judging each batch, and keeping count.

use std::collections::HashSet;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{io, mem};

use crate::cases::case::{Case, Origin};
use crate::report::failure::{Failure, Vm};
use crate::report::{EarlyEnd, Listed, Report};
use crate::run::batch::{self, Job};
use crate::run::known::KnownFailures;
use crate::run::settings::Settings;
use crate::run::shrinking::shrinker::Shrinker;
use crate::run::shrinking::smallest;
use crate::run::ticker;
use crate::text::{announce, counted, with_commas};

/// A VM that hangs on one case often hangs on hundreds.
const MOST_TIME_OUTS: usize = 3;
const PROGRESS_EVERY: Duration = Duration::from_secs(10);

pub struct Tally<'a> {
    settings: &'a Settings,
    known: Option<KnownFailures>,
    started: Instant,
    results: Mutex<Results>,
}

#[derive(Default)]
struct Results {
    ran: usize,
    failed: usize,
    time_outs: usize,
    /// The failures that are not listed, each with the position of its case.
    failures: Vec<(usize, Failure)>,
    listed_failures: Vec<(usize, String)>,
    listed_passes: HashSet<String>,
    early_end: Option<EarlyEnd>,
    error: Option<io::Error>,
    is_shrinking: bool,
}

impl<'a> Tally<'a> {
    pub fn new(settings: &'a Settings) -> io::Result<Self> {
        settings.check_limits()?;
        let known = settings.known_failures.as_deref().map(KnownFailures::read).transpose()?;
        Ok(Self { settings, known, started: Instant::now(), results: Mutex::default() })
    }

    /// A listed case would only make its batch fail, so it runs alone.
    pub fn batches(&self, cases: impl Iterator<Item = Case>) -> impl Iterator<Item = Vec<Job>> {
        let mut batches = batch::batches(cases, self.settings.batch, |case| self.is_listed(case));
        std::iter::from_fn(move || if self.is_over() { None } else { batches.next() })
    }

    pub fn showing_progress<T>(&self, work: impl FnOnce() -> T) -> T {
        ticker::every(PROGRESS_EVERY, || announce(&self.progress()), work)
    }

    fn progress(&self) -> String {
        let results = self.results();
        let (ran, failed) = (counted(results.ran, "case"), with_commas(results.failed));
        let stage = if results.is_shrinking { "; now shrinking" } else { "" };
        format!("extab-conformance: {ran} run and {failed} failed so far{stage}")
    }

    /// Runs the batch, and halves it if it fails. Returns whether it is known to pass.
    pub fn judge(&self, batch: &[Job], vm: Vm) -> bool {
        if self.is_over() {
            return false;
        }
        let result = match batch {
            [(_, case)] => Failure::of(case, vm),
            _ => Failure::of(&batch::joined(batch), vm),
        };
        let passed = matches!(result, Ok(None));
        match (result, batch) {
            (Err(error), _) => self.results().error = Some(error),
            (Ok(None), _) => batch.iter().for_each(|job| self.add_case(job, None)),
            (Ok(failure), [job]) => self.add_case(job, failure),
            (Ok(Some(failure)), _) => {
                let (first, second) = batch.split_at(batch.len() / 2);
                if [first, second].map(|half| self.judge(half, vm)) == [true; 2] {
                    self.results().add_failure(batch[0].0, failure, self.settings);
                }
            }
        }
        passed
    }

    /// A program that was still running when the run ended does not count.
    fn add_case(&self, (position, case): &Job, failure: Option<Failure>) {
        let mut results = self.results();
        if results.early_end.is_some() {
            return;
        }
        results.ran += 1;
        match (failure, self.is_listed(case)) {
            (None, false) => {}
            (None, true) => _ = results.listed_passes.insert(case.name().into()),
            (Some(_), true) => results.listed_failures.push((*position, case.name().into())),
            (Some(failure), false) => results.add_failure(*position, failure, self.settings),
        }
    }

    /// Brings the list of known failures up to date if it should, and shrinks the other failures.
    pub fn report(&self, vm: Vm) -> io::Result<Report> {
        let mut results = self.results();
        if let Some(error) = results.error.take() {
            return Err(error);
        }
        let listed = self.known.as_ref().map(|known| results.settle(known)).transpose()?;
        let mut failures = mem::take(&mut results.failures);
        let (ran, early_end) = (results.ran, results.early_end);
        results.is_shrinking = true;
        drop(results);

        failures.sort_by_key(|(position, _)| *position);
        let failures: Vec<Failure> = failures.into_iter().map(|(_, failure)| failure).collect();
        let entries = smallest::of(&failures, Shrinker::new(vm, self.started.elapsed()))?;
        let (smallest, accounted) = entries.into_iter().unzip();
        Ok(Report { ran, failures, smallest, accounted, early_end, listed, error: None })
    }

    fn is_listed(&self, case: &Case) -> bool {
        self.known.as_ref().is_some_and(|known| known.names.contains(case.name()))
    }

    fn is_over(&self) -> bool {
        let results = self.results();
        results.error.is_some() || results.early_end.is_some()
    }

    fn results(&self) -> MutexGuard<'_, Results> {
        self.results.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Results {
    fn add_failure(&mut self, position: usize, failure: Failure, settings: &Settings) {
        if self.early_end.is_some() {
            return;
        }
        self.failed += 1;
        self.time_outs += usize::from(failure.timed_out());
        self.failures.push((position, failure));
        if self.time_outs == MOST_TIME_OUTS {
            self.early_end = Some(EarlyEnd::TimeOuts(self.time_outs));
        } else if self.failed == settings.max_failures {
            self.early_end = Some(EarlyEnd::Failures(self.failed));
        }
    }

    /// Compares the list with the results, or overwrites it with them.
    fn settle(&mut self, known: &KnownFailures) -> io::Result<Listed> {
        let is_complete = self.early_end.is_none() && self.ran > 0;
        let is_overwritten = known.is_to_be_overwritten && is_complete;
        let mut stale = Vec::new();
        if is_overwritten {
            // A batch has no name that lasts, so it cannot be listed.
            let is_batch = |(_, failure): &(usize, Failure)| failure.case().origin == Origin::Batch;
            let (batches, cases): (_, Vec<_>) =
                mem::take(&mut self.failures).into_iter().partition(is_batch);
            self.failures = batches;
            self.listed_failures
                .extend(cases.iter().map(|(at, it)| (*at, it.case().name().into())));
            self.listed_failures.sort();
            known.overwrite(self.listed_failures.iter().map(|(_, name)| name.as_str()))?;
        } else {
            let failed: HashSet<&String> =
                self.listed_failures.iter().map(|(_, name)| name).collect();
            stale.extend(known.names.iter().filter(|name| !failed.contains(name)).cloned());
            // Seeds have no leading zeros, so this puts them in order too.
            stale.sort_by(|one, other| (one.len(), one).cmp(&(other.len(), other)));
        }
        let (passing, not_run) =
            stale.into_iter().partition(|name| self.listed_passes.contains(name));
        Ok(Listed {
            path: known.path.clone(),
            failed: self.listed_failures.len(),
            passing,
            missing: if is_complete { not_run } else { Vec::new() },
            was_overwritten: known.is_to_be_overwritten.then_some(is_overwritten),
        })
    }
}
