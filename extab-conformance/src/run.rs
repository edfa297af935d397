//! Running cases on a VM that is in this process.

use std::any::Any;
use std::io::{self, Write};
use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;

use crate::case::Case;
use crate::failure::{End, Failure, Outcome, TIME_LIMIT};
use crate::report::Report;

/// How far the thread that watches for a hang may lag behind the VM.
const BACKLOG: usize = 16;

/// Runs each case on a VM in this process. `output_of` runs a program, and returns what it printed.
///
/// ```
/// use extab_conformance::{Language, run};
///
/// let report = run(Language::python().cases(1)?, |_source| "not implemented".into());
/// assert_eq!(report.failures().len(), report.ran());
/// # Ok::<(), extab_conformance::LanguageError>(())
/// ```
///
/// The output is compared with [`Case::expected`] as words, which are split at white space. If
/// `output_of` panics, that case fails and the run goes on.
///
/// The cases run in order, on the calling thread. This function cannot stop a VM that hangs, so after
/// 10 seconds it prints the case to standard error, where you see it even while a test's output is
/// captured. Nor can it survive a VM that aborts or overflows the native stack.
/// [`run_command`](crate::run_command) can do both.
pub fn run(
    cases: impl IntoIterator<Item = Case>,
    mut output_of: impl FnMut(&str) -> String,
) -> Report {
    let mut report = Report { ran: 0, failures: Vec::new(), ended_by_time_outs: None };
    thread::scope(|scope| {
        let (running, changes) = mpsc::sync_channel(BACKLOG);
        scope.spawn(move || watch_for_hangs(&changes));
        for case in cases {
            _ = running.send(Some(case.clone()));
            let outcome = outcome_of(|| output_of(case.source()));
            _ = running.send(None);
            report.ran += 1;
            report.failures.extend(Failure::of(case, outcome));
        }
    });
    report
}

fn outcome_of(vm: impl FnOnce() -> String) -> Outcome {
    // If a panic leaves the VM broken, then later cases fail too, which does no harm.
    match panic::catch_unwind(AssertUnwindSafe(vm)) {
        Ok(output) => Outcome { output, end: End::Returned, message: String::new() },
        Err(payload) => {
            Outcome { output: String::new(), end: End::Panicked, message: message_of(&*payload) }
        }
    }
}

fn message_of(payload: &dyn Any) -> String {
    let formatted = payload.downcast_ref::<String>().map(String::as_str);
    formatted.or(payload.downcast_ref::<&str>().copied()).unwrap_or_default().into()
}

/// `changes` gives each case as it starts, and `None` as it ends.
fn watch_for_hangs(changes: &Receiver<Option<Case>>) {
    let mut running = None;
    loop {
        match changes.recv_timeout(TIME_LIMIT) {
            Ok(change) => running = change,
            Err(RecvTimeoutError::Timeout) => running.take().iter().for_each(print_hang),
            Err(RecvTimeoutError::Disconnected) => return,
        }
    }
}

fn print_hang(case: &Case) {
    let seconds = TIME_LIMIT.as_secs();
    let (name, source) = (case.name(), case.source());
    // The test harness would capture `eprintln!`, and a test that hangs never shows what it captured.
    _ = writeln!(
        io::stderr(),
        "\nThis case has been running for {seconds} seconds: {name}\n{source}"
    );
}
