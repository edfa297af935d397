//! Running cases on a VM that is in this process.

mod running;
mod safety_net;

use std::io;
use std::sync::Arc;
use std::time::Duration;

use crate::cases::case::Case;
use crate::report::Report;
use crate::run::session::Session;
use crate::run::settings::Settings;
use crate::run::{batch, ticker};

const CHECK_EVERY: Duration = Duration::from_millis(50);

pub fn run(
    settings: &Settings,
    cases: &mut dyn Iterator<Item = Case>,
    output_of: &mut dyn FnMut(&str) -> String,
) -> io::Result<Report> {
    let session = Arc::new(Session::new(settings)?);
    safety_net::spread();
    let mut vm = |case: &Case| Ok(safety_net::outcome_of(case, &session, output_of));
    let work = || {
        for batch in session.batches(cases) {
            batch::judge(&batch, &mut vm, &session.tally)?;
        }
        session.finish(&mut vm)
    };
    session.with_progress(|| ticker::every(CHECK_EVERY, || running::announce_hang(&session), work))
}
