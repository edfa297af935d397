//! Showing how far a run has come, and ending it early.

use std::io::{self, Write};
use std::num::NonZero;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, Once, OnceLock, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use extab_conformance::Progress;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use crate::arguments::RunOptions;

const LINE_EVERY: Duration = Duration::from_secs(10);
/// A run that is ended early has this long to shrink its failures, which makes its report much shorter.
const TIME_TO_SHRINK: Duration = Duration::from_secs(2);
/// A VM that takes this long for a case spends nearly all of that on starting.
const SLOW_START: Duration = Duration::from_millis(20);
const TIME_TO_JUDGE_SPEED: Duration = Duration::from_secs(1);

pub struct Watcher {
    /// This is hidden unless standard error is a terminal.
    pub bar: ProgressBar,
    started: Instant,
    cores: usize,
    stop_after: Option<Duration>,
    is_interrupted: Arc<AtomicBool>,
    stopped: OnceLock<Instant>,
    last_line: Mutex<Instant>,
    first_failure: Once,
    /// This is `None` if the user has no use for the advice.
    advice_on_batches: Option<Once>,
}

impl Watcher {
    pub fn new(options: &RunOptions) -> io::Result<Self> {
        let is_interrupted = Arc::new(AtomicBool::new(false));
        for signal in [SIGINT, SIGTERM] {
            // A second Ctrl-C ends this process at once.
            flag::register_conditional_default(signal, Arc::clone(&is_interrupted))?;
            flag::register(signal, Arc::clone(&is_interrupted))?;
        }
        let style = ProgressStyle::with_template("{wide_bar:.cyan} {msg} {elapsed:>4}");
        let bar = ProgressBar::with_draw_target(None, ProgressDrawTarget::stderr());
        Ok(Self {
            bar: bar.with_style(style.expect("a valid template")),
            started: Instant::now(),
            cores: thread::available_parallelism().map_or(1, NonZero::get),
            stop_after: options.stop_after,
            is_interrupted,
            stopped: OnceLock::new(),
            last_line: Mutex::new(Instant::now()),
            first_failure: Once::new(),
            advice_on_batches: options.batch.is_none().then(Once::new),
        })
    }

    pub fn is_interrupted(&self) -> bool {
        self.is_interrupted.load(Ordering::Relaxed)
    }

    pub fn watch(&self, progress: &Progress) -> ControlFlow<()> {
        self.show(progress);
        let is_late = self.stop_after.is_some_and(|limit| self.started.elapsed() >= limit);
        if !is_late && !self.is_interrupted() {
            return ControlFlow::Continue(());
        }
        let stopped = self.stopped.get_or_init(Instant::now);
        if progress.is_shrinking() && stopped.elapsed() < TIME_TO_SHRINK {
            return ControlFlow::Continue(());
        }
        ControlFlow::Break(())
    }

    fn show(&self, progress: &Progress) {
        self.bar.set_position(progress.ran() as u64);
        self.bar.set_message(progress.to_string());
        let mut last_line = self.last_line.lock().unwrap_or_else(PoisonError::into_inner);
        if last_line.elapsed() >= LINE_EVERY {
            *last_line = Instant::now();
            if self.bar.is_hidden() {
                self.say(&progress.to_string());
            }
            if let Some(failure) = progress.first_failure() {
                self.first_failure
                    .call_once(|| self.say(&format!("The first failure is {failure}")));
            }
        }
        if let Some(advice) = self.advice_on_batches.as_ref().filter(|_| self.is_slow(progress)) {
            advice.call_once(|| {
                self.say("note: the VM is slow to start; `--batch 100` starts it once for every 100 cases");
            });
        }
    }

    fn is_slow(&self, progress: &Progress) -> bool {
        let elapsed = self.started.elapsed();
        !progress.is_shrinking()
            && progress.ran() > progress.failed()
            && elapsed >= TIME_TO_JUDGE_SPEED
            && elapsed.mul_f64(self.cores as f64 / progress.ran() as f64) >= SLOW_START
    }

    fn say(&self, text: &str) {
        self.bar.suspend(|| _ = writeln!(io::stderr(), "{text}"));
    }
}
