//! Catching a VM in this process that panics, aborts or exits.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe, PanicHookInfo};
use std::sync::{Arc, Mutex, PoisonError, Weak};
use std::thread::ThreadId;
use std::{process, thread};

use crate::cases::case::Case;
use crate::report::outcome::{End, Outcome};
use crate::run::in_process::running::{self, Panic};
use crate::run::session::Session;
use crate::text::announce;

thread_local! {
    static EXIT_GUARD: ExitGuard = ExitGuard { process: process::id(), thread: thread::current().id() };
}

/// Prepares this thread to run cases.
pub fn spread() {
    EXIT_GUARD.with(|_| ());
    set_panic_hook();
}

pub fn outcome_of(
    case: &Case,
    session: &Arc<Session>,
    output_of: &mut dyn FnMut(&str) -> String,
) -> Outcome {
    running::start(case, session);
    // If a panic leaves the VM broken, then later cases fail too, which does no harm.
    let result = panic::catch_unwind(AssertUnwindSafe(|| output_of(case.source())));
    let last_panic = running::end(thread::current().id()).and_then(|mut it| it.panics.pop());
    match result {
        Ok(output) => Outcome { output: output.into(), end: End::Returned, message: "".into() },
        Err(payload) => {
            let message = message_of(&*payload);
            // The hook does not see a panic that comes from another thread by `resume_unwind`.
            let seen = last_panic.filter(|panic| panic.message == message);
            let message = seen.map_or(message, |panic| panic.to_text());
            Outcome { output: "".into(), end: End::Panicked, message: message.into() }
        }
    }
}

/// Keeps the panics of cases from the hook that prints them, and notes where they happen.
fn set_panic_hook() {
    // Our hook owns the other end of this, which dangles once somebody has replaced that hook.
    static HOOK: Mutex<Weak<()>> = Mutex::new(Weak::new());
    let mut hook = HOOK.lock().unwrap_or_else(PoisonError::into_inner);
    if hook.strong_count() > 0 || thread::panicking() {
        return;
    }
    let (token, earlier_hook) = (Arc::new(()), panic::take_hook());
    *hook = Arc::downgrade(&token);
    panic::set_hook(Box::new(move |info| {
        let _owned = &token;
        let place = info.location().map(ToString::to_string).unwrap_or_default();
        let panic = Panic { message: message_of(info.payload()), place };
        if will_abort(info) {
            announce_abort(&panic);
        } else if running::add_panic(panic) {
            return;
        }
        earlier_hook(info);
    }));
}

fn will_abort(info: &PanicHookInfo) -> bool {
    // The method `can_unwind` is not stable, but the field shows here.
    cfg!(panic = "abort") || format!("{info:?}").contains("can_unwind: false")
}

fn announce_abort(panic: &Panic) {
    let (attempts, headline) = match running::end(thread::current().id()) {
        Some(attempt) => (vec![attempt], "The VM aborted while it ran this case"),
        // The VM may have started this thread, but so may any other test.
        None => (running::all(), "Another thread aborted while the VM ran this case"),
    };
    attempts.iter().for_each(|attempt| attempt.announce(headline));
    if !attempts.is_empty() {
        announce(&format!("\nThis is the panic that aborted: {}", panic.to_text()));
    }
}

/// `exit` runs the destructor of this, and the test would pass if the status were left at 0.
struct ExitGuard {
    /// A VM may fork, and its child may exit.
    process: u32,
    thread: ThreadId,
}

impl Drop for ExitGuard {
    fn drop(&mut self) {
        if self.process != process::id() {
            return;
        }
        if let Some(attempt) = running::end(self.thread) {
            attempt.announce("The VM called `exit` while it ran this case");
            process::abort();
        }
    }
}

fn message_of(payload: &dyn Any) -> String {
    let formatted = payload.downcast_ref::<String>().map(String::as_str);
    formatted.or(payload.downcast_ref::<&str>().copied()).unwrap_or_default().into()
}
