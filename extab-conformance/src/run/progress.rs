//! How far a run has come, and who is told.

use std::fmt;
use std::ops::ControlFlow;
use std::panic::AssertUnwindSafe;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use crate::report::failure::Failure;
use crate::report::failure_text::Room;
use crate::text::{announce, counted, with_commas};

const WRITE_EVERY: Duration = Duration::from_secs(10);

/// How far a run has come. [`Runner::watch`](crate::Runner::watch) gives you this. Print it to see the
/// counts in one line.
#[derive(Clone, Debug)]
pub struct Progress {
    pub(crate) ran: usize,
    pub(crate) failed: usize,
    pub(crate) first_failure: Option<Failure>,
    pub(crate) is_shrinking: bool,
}

impl Progress {
    /// Returns how many cases have run.
    #[must_use]
    pub fn ran(&self) -> usize {
        self.ran
    }

    /// Returns how many failures there have been, not counting known ones.
    #[must_use]
    pub fn failed(&self) -> usize {
        self.failed
    }

    /// Returns the first of those failures, which has not been shrunk.
    #[must_use]
    pub fn first_failure(&self) -> Option<&Failure> {
        self.first_failure.as_ref()
    }

    /// Returns whether the cases are over, so that all that is left is to shrink any failures.
    #[must_use]
    pub fn is_shrinking(&self) -> bool {
        self.is_shrinking
    }
}

impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (ran, failed) = (counted(self.ran, "case"), with_commas(self.failed));
        let stage = if self.is_shrinking { "; now shrinking" } else { "" };
        write!(f, "{ran} run and {failed} failed so far{stage}")
    }
}

type Callback = dyn Fn(&Progress) -> ControlFlow<()> + Send + Sync;

/// Is told of the progress of a run, and may stop it.
// A `Runner` is `UnwindSafe` whatever the callback is, as no state of the runner depends on that.
#[derive(Clone)]
pub struct Watcher(Arc<AssertUnwindSafe<Box<Callback>>>);

impl Watcher {
    pub fn new(callback: impl Fn(&Progress) -> ControlFlow<()> + Send + Sync + 'static) -> Self {
        Self(Arc::new(AssertUnwindSafe(Box::new(callback))))
    }

    /// Writes a line now and then. A run that is killed has no report, so it shows the first failure too.
    pub fn on_standard_error() -> Self {
        let state = Mutex::new((Instant::now(), false));
        Self::new(move |progress| {
            let (last_line, has_shown_failure) =
                &mut *state.lock().unwrap_or_else(PoisonError::into_inner);
            if last_line.elapsed() >= WRITE_EVERY {
                *last_line = Instant::now();
                announce(&format!("extab-conformance: {progress}"));
                if let Some(failure) = progress.first_failure().filter(|_| !*has_shown_failure) {
                    *has_shown_failure = true;
                    let failure = failure.lines(Room::IN_REPORT).join("\n");
                    announce(&format!("The first failure is {failure}"));
                }
            }
            ControlFlow::Continue(())
        })
    }

    pub fn tell(&self, progress: &Progress) -> ControlFlow<()> {
        (self.0.0)(progress)
    }
}

impl fmt::Debug for Watcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Watcher").finish_non_exhaustive()
    }
}
