//! The programs that are running in this process, so that one which never returns can be named.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, ThreadId};
use std::time::Instant;

use crate::cases::case::Case;
use crate::run::session::Session;
use crate::text::{announce, seconds};

/// Several tests may be running. If a VM starts a run of its own, a thread has more than one entry.
static RUNNING: Mutex<Vec<Attempt>> = Mutex::new(Vec::new());

/// One call of a VM.
#[derive(Clone)]
pub struct Attempt {
    case: Case,
    session: Arc<Session>,
    thread: ThreadId,
    /// This is `None` once the attempt has been announced as a hang.
    started: Option<Instant>,
    /// The last two, since a destructor may panic while another panic unwinds.
    pub panics: Vec<Panic>,
}

#[derive(Clone)]
pub struct Panic {
    pub message: String,
    pub place: String,
}

fn running() -> MutexGuard<'static, Vec<Attempt>> {
    RUNNING.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn start(case: &Case, session: &Arc<Session>) {
    running().push(Attempt {
        case: case.clone(),
        session: Arc::clone(session),
        thread: thread::current().id(),
        started: Some(Instant::now()),
        panics: Vec::new(),
    });
}

/// Takes out the innermost attempt of this thread.
pub fn end(thread: ThreadId) -> Option<Attempt> {
    let mut running = running();
    let position = running.iter().rposition(|attempt| attempt.thread == thread)?;
    Some(running.remove(position))
}

pub fn all() -> Vec<Attempt> {
    running().clone()
}

/// Returns `false` if this thread is running no case.
pub fn add_panic(panic: Panic) -> bool {
    let (mut running, thread) = (running(), thread::current().id());
    let Some(attempt) = running.iter_mut().rfind(|it| it.thread == thread) else { return false };
    attempt.panics = attempt.panics.pop().into_iter().chain([panic]).collect();
    true
}

pub fn announce_hang(session: &Arc<Session>) {
    let limit = session.settings.time_limit;
    let newly_late = |attempt: &mut Attempt| {
        attempt.started.take_if(|started| started.elapsed() >= limit)?;
        Some(attempt.clone())
    };
    let late =
        running().iter_mut().filter(|it| Arc::ptr_eq(&it.session, session)).find_map(newly_late);
    if let Some(attempt) = late {
        attempt.announce(&format!("This case has been running for {}", seconds(limit)));
    }
}

impl Attempt {
    /// Prints the program, and the failures before it, since the run may never give its report.
    pub fn announce(&self, headline: &str) {
        let mut text = format!("\n{headline}: {}\n{}", self.case.name(), self.case.source());
        if self.session.is_shrinking() {
            text += "\nThis is a shrunk form of that case, which did come to an end.";
        }
        for panic in &self.panics {
            text += &format!("\nIt had panicked: {}", panic.to_text());
        }
        let report = self.session.report_so_far();
        if !report.failures().is_empty() {
            text += &format!("\n\nBefore that, {report}");
        }
        announce(&text);
    }
}

impl Panic {
    pub fn to_text(&self) -> String {
        format!("{}\nat {}", self.message, self.place)
    }
}
