//! Running cases on a VM that is a program of its own, on every core.

use std::num::NonZero;
use std::path::Path;
use std::process::Command;
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::{io, iter, thread};

use crate::case::Case;
use crate::failure::{End, Failure, Outcome};
use crate::process;
use crate::report::Report;

/// A VM that hangs on one case often hangs on hundreds.
const MOST_TIME_OUTS: usize = 3;

/// Runs each case in a process of its own, on every core. `command` is given the path of a file that
/// holds the program.
///
/// ```no_run
/// use extab_conformance::{Language, run_command};
/// use std::process::Command;
///
/// let report = run_command(Language::ruby().cases(2)?, |path| {
///     let mut command = Command::new("mruby");
///     command.arg(path);
///     command
/// })?;
/// assert!(report.passed(), "{report}");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// A case passes if the exit status is 0 and the words on standard output are [`Case::expected`].
/// Standard error is only shown in the report. The file is the command's standard input too. It has no
/// extension, but `command` may copy it to `path.with_extension(…)`.
///
/// A program is stopped after 10 seconds, or once it has printed more than 64 KiB, and its case fails.
/// After three time-outs no further case is started.
///
/// The file's folder is removed at the end, with everything in it. On Unix each command gets a process
/// group, which is killed when the case ends, so that the children of a shell script end too. Ctrl-C
/// does not reach that group: if you interrupt a run, the folder stays, and so does a VM that is hanging.
///
/// # Errors
///
/// Returns an error if the command cannot be started, or if a temporary file cannot be written.
pub fn run_command(
    cases: impl IntoIterator<Item = Case>,
    command: impl Fn(&Path) -> Command + Sync,
) -> io::Result<Report> {
    let folder = tempfile::Builder::new().prefix("extab-conformance-").tempdir()?;
    let tally = Mutex::new(Tally::default());
    let work = |queue: &Mutex<Receiver<(usize, Case)>>| {
        while let Some((position, case)) = next(queue).filter(|_| !lock(&tally).is_over()) {
            let path = folder.path().join(format!("case{position}"));
            let outcome = process::outcome_of(case.source(), &path, &command);
            lock(&tally).add(position, case, outcome);
        }
    };
    // The iterator need not be `Send`, so it stays on this thread and feeds the others.
    thread::scope(|scope| {
        let cores = thread::available_parallelism().map_or(1, NonZero::get);
        let (sender, receiver) = mpsc::sync_channel(cores);
        // Only the workers hold the receiver, so sending fails once they have all stopped.
        for queue in iter::repeat_n(Arc::new(Mutex::new(receiver)), cores) {
            scope.spawn(move || work(&queue));
        }
        _ = cases.into_iter().enumerate().try_for_each(|job| sender.send(job));
    });
    tally.into_inner().unwrap_or_else(PoisonError::into_inner).into_report()
}

fn next<T>(queue: &Mutex<Receiver<T>>) -> Option<T> {
    lock(queue).recv().ok()
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// What the workers have found so far.
#[derive(Default)]
struct Tally {
    ran: usize,
    /// Each failure, with the position of its case.
    failures: Vec<(usize, Failure)>,
    time_outs: usize,
    error: Option<io::Error>,
}

impl Tally {
    fn add(&mut self, position: usize, case: Case, outcome: io::Result<Outcome>) {
        match outcome {
            Ok(outcome) => {
                self.ran += 1;
                self.time_outs += usize::from(outcome.end == End::TimedOut);
                self.failures.extend(Failure::of(case, outcome).map(|it| (position, it)));
            }
            Err(error) => self.error = Some(error),
        }
    }

    fn is_over(&self) -> bool {
        self.error.is_some() || self.time_outs >= MOST_TIME_OUTS
    }

    fn into_report(mut self) -> io::Result<Report> {
        if let Some(error) = self.error {
            return Err(error);
        }
        self.failures.sort_by_key(|(position, _)| *position);
        Ok(Report {
            ran: self.ran,
            ended_by_time_outs: self.is_over().then_some(self.time_outs),
            failures: self.failures.into_iter().map(|(_, failure)| failure).collect(),
        })
    }
}
