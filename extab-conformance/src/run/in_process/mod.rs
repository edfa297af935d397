//! Running cases on a VM that is in this process.

mod safety_net;

use std::io;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use crate::cases::case::Case;
use crate::report::Report;
use crate::run::settings::Settings;
use crate::run::tally::Tally;
use crate::run::ticker;
use crate::text::{announce, seconds};

const CHECK_EVERY: Duration = Duration::from_millis(50);

pub fn run(
    settings: &Settings,
    cases: &mut dyn Iterator<Item = Case>,
    output_of: &mut dyn FnMut(&str) -> String,
) -> io::Result<Report> {
    let tally = Tally::new(settings)?;
    safety_net::set_panic_hook();

    let running: Mutex<Option<(Case, Instant)>> = Mutex::new(None);
    let running = || running.lock().unwrap_or_else(PoisonError::into_inner);
    let announce_hang = || {
        let is_late = |(_, started): &mut (Case, Instant)| started.elapsed() >= settings.time_limit;
        if let Some((case, _)) = running().take_if(is_late) {
            let (limit, name, source) = (seconds(settings.time_limit), case.name(), case.source());
            announce(&format!("\nThis case has been running for {limit}: {name}\n{source}"));
        }
    };
    let mut vm = |case: &Case| {
        *running() = Some((case.clone(), Instant::now()));
        let outcome = safety_net::outcome_of(case, output_of);
        *running() = None;
        Ok(outcome)
    };
    let work = || {
        for batch in tally.batches(cases) {
            tally.judge(&batch, &mut vm);
        }
        tally.report(&mut vm)
    };
    tally.showing_progress(|| ticker::every(CHECK_EVERY, announce_hang, work))
}
