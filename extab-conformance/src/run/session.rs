//! The course of one run, whatever kind of VM it has: first the cases, and then shrinking.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{io, iter};

use crate::cases::case::Case;
use crate::report::failure::Failure;
use crate::report::{Listed, Report};
use crate::run::batch::{self, Job};
use crate::run::known::KnownFailures;
use crate::run::progress::{Progress, Watcher};
use crate::run::settings::Settings;
use crate::run::settle::settle;
use crate::run::shrinking::shrinker::Shrinker;
use crate::run::shrinking::smallest;
use crate::run::tally::Tally;
use crate::run::ticker;
use crate::run::vm::{Vm, failure_of};

const TELL_EVERY: Duration = Duration::from_millis(100);

pub struct Session {
    pub settings: Settings,
    pub tally: Tally,
    watcher: Watcher,
    started: Instant,
    stage: Mutex<Stage>,
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Cases,
    Shrinking,
    ShrinkingStopped,
}

impl Session {
    pub fn new(settings: &Settings) -> io::Result<Self> {
        settings.check_options()?;
        let read = |path| KnownFailures::read(path, settings.overwrite);
        let known = settings.known_failures.as_deref().map(read).transpose()?;
        Ok(Self {
            settings: settings.clone(),
            tally: Tally::new(known, settings.max_failures),
            watcher: settings.watcher.clone().unwrap_or_else(Watcher::on_standard_error),
            started: Instant::now(),
            stage: Mutex::new(Stage::Cases),
        })
    }

    /// The batches, until the run ends early.
    pub fn batches(&self, cases: impl Iterator<Item = Case>) -> impl Iterator<Item = Vec<Job>> {
        let mut batches = batch::batches(cases, self.settings.batch);
        iter::from_fn(move || if self.tally.is_over() { None } else { batches.next() })
    }

    pub fn with_progress<T>(&self, work: impl FnOnce() -> T) -> T {
        ticker::every(TELL_EVERY, || self.tell_progress(), work)
    }

    fn tell_progress(&self) {
        let stage = *self.stage();
        let results = self.tally.results();
        let progress = Progress {
            ran: results.ran,
            failed: results.failures.len(),
            first_failure: results.failures.first().map(|(_, failure)| failure.clone()),
            is_shrinking: stage != Stage::Cases,
        };
        drop(results);
        if self.watcher.tell(&progress).is_break() {
            let mut now = self.stage();
            match (stage, *now) {
                (Stage::Cases, Stage::Cases) => self.tally.stop(),
                // The answer was for the cases, which have ended since.
                (Stage::Cases, _) => {}
                _ => *now = Stage::ShrinkingStopped,
            }
        }
    }

    pub fn is_shrinking(&self) -> bool {
        *self.stage() != Stage::Cases
    }

    /// Whether the outcome of a program that is running now will be ignored.
    pub fn is_stage_over(&self) -> bool {
        let stage = *self.stage();
        stage == Stage::ShrinkingStopped || stage == Stage::Cases && self.tally.is_over()
    }

    /// Does what is left once the cases have run.
    pub fn finish(&self, vm: Vm) -> io::Result<Report> {
        self.try_plainest_case(vm)?;
        *self.stage() = Stage::Shrinking;
        self.tell_progress();
        let settled = |known| settle(known, &mut self.tally.results());
        let listed = self.tally.known.as_ref().map(settled).transpose()?;
        let is_stopped = || self.is_stage_over();
        self.report(listed, Shrinker::new(vm, self.started.elapsed(), &is_stopped))
    }

    /// If no case has passed, then a list could excuse a VM that does nothing at all.
    fn try_plainest_case(&self, vm: Vm) -> io::Result<()> {
        let Some(known) = &self.tally.known else { return Ok(()) };
        let results = self.tally.results();
        let could_pass = results.early_end.is_none()
            && !results.plainest_fails
            && (known.is_to_be_overwritten || results.failures.is_empty());
        let doubted = results.first_case.clone().filter(|_| could_pass && results.passed == 0);
        drop(results);
        if let Some(plainest) = doubted.map(|case| case.plainest()) {
            if let Some(failure) = failure_of(&plainest, vm)? {
                self.tally.add_case(usize::MAX, &plainest, Some(failure));
            }
        }
        Ok(())
    }

    /// The report for a run that may never finish. It runs nothing, so nothing in it is shrunk.
    pub fn report_so_far(&self) -> Report {
        let mut no_vm = |_: &Case| Err(io::ErrorKind::Unsupported.into());
        let report = self.report(None, Shrinker::new(&mut no_vm, Duration::ZERO, &|| true));
        report.unwrap_or_else(Report::of_error)
    }

    fn report(&self, listed: Option<Listed>, shrinker: Shrinker) -> io::Result<Report> {
        let results = self.tally.results();
        let (ran, slow_batches, early_end) = (results.ran, results.slow_batches, results.early_end);
        let mut in_order: Vec<&(usize, Failure)> = results.failures.iter().collect();
        in_order.sort_by_key(|(position, _)| *position);
        let failures: Vec<Failure> = in_order.into_iter().map(|(_, it)| it.clone()).collect();
        drop(results);
        let (smallest, accounted) = smallest::of(&failures, shrinker)?.into_iter().unzip();
        Ok(Report {
            ran,
            failures,
            smallest,
            accounted,
            slow_batches,
            early_end,
            listed,
            error: None,
        })
    }

    fn stage(&self) -> MutexGuard<'_, Stage> {
        self.stage.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
