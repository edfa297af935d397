//! Catching a VM in this process that panics or exits.

use std::any::Any;
use std::cell::RefCell;
use std::panic::{self, AssertUnwindSafe, PanicHookInfo};
use std::sync::{Arc, Mutex, PoisonError, Weak};
use std::{process, thread};

use crate::cases::case::Case;
use crate::report::failure::{End, Outcome};
use crate::text::announce;

thread_local! {
    static CURRENT: Current = const { Current(RefCell::new(None)) };
}

/// The case that this thread is running, if any.
struct Current(RefCell<Option<Attempt>>);

struct Attempt {
    case: Case,
    /// A VM may fork, and its child may exit.
    process: u32,
    last_panic: Option<Panic>,
}

struct Panic {
    message: String,
    place: String,
}

pub fn outcome_of(case: &Case, output_of: &mut dyn FnMut(&str) -> String) -> Outcome {
    let replace = |attempt| CURRENT.with(|current| current.0.replace(attempt));
    let outer =
        replace(Some(Attempt { case: case.clone(), process: process::id(), last_panic: None }));
    // If a panic leaves the VM broken, then later cases fail too, which does no harm.
    let result = panic::catch_unwind(AssertUnwindSafe(|| output_of(case.source())));
    let last_panic = replace(outer).and_then(|attempt| attempt.last_panic);
    match result {
        Ok(output) => Outcome { output, end: End::Returned, message: String::new() },
        Err(payload) => {
            let message = message_of(&*payload);
            // The hook does not see a panic that comes from another thread by `resume_unwind`.
            let seen = last_panic.filter(|panic| panic.message == message);
            let message = seen.map_or(message, |panic| panic.to_text());
            Outcome { output: String::new(), end: End::Panicked, message }
        }
    }
}

/// Keeps the panics of cases from the hook that prints them, and notes where they happen.
pub fn set_panic_hook() {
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
        if !CURRENT.try_with(|current| current.takes(info)).unwrap_or(false) {
            earlier_hook(info);
        }
    }));
}

impl Current {
    /// Returns whether the panic is a case's, and will end up in its failure.
    fn takes(&self, info: &PanicHookInfo) -> bool {
        let mut current = self.0.borrow_mut();
        let Some(attempt) = current.as_mut() else { return false };
        let message = message_of(info.payload());
        // Only its words tell of a panic in a destructor, or in a function that cannot unwind.
        if cfg!(panic = "abort") || message.starts_with("panic in a ") {
            attempt.announce_end("aborted");
            return false;
        }
        let place = info.location().map(ToString::to_string).unwrap_or_default();
        attempt.last_panic = Some(Panic { message, place });
        true
    }
}

impl Drop for Current {
    /// `exit` runs this destructor, and the test would pass if the status were left at 0.
    fn drop(&mut self) {
        if let Some(attempt) = self.0.take().filter(|attempt| attempt.process == process::id()) {
            attempt.announce_end("called `exit`");
            process::abort();
        }
    }
}

impl Attempt {
    fn announce_end(&self, how: &str) {
        let (name, source) = (self.case.name(), self.case.source());
        announce(&format!("\nThe VM {how} while it ran this case: {name}\n{source}"));
        if let Some(panic) = &self.last_panic {
            announce(&format!("It had panicked: {}", panic.to_text()));
        }
    }
}

impl Panic {
    fn to_text(&self) -> String {
        format!("{}\nat {}", self.message, self.place)
    }
}

fn message_of(payload: &dyn Any) -> String {
    let formatted = payload.downcast_ref::<String>().map(String::as_str);
    formatted.or(payload.downcast_ref::<&str>().copied()).unwrap_or_default().into()
}
