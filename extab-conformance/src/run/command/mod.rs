//! Running cases on a VM that is a program of its own, on every core.

mod groups;
mod process;
mod temporary_files;

use std::num::NonZero;
use std::path::Path;
use std::process::Command;
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex, PoisonError};
use std::{io, iter, thread};

use crate::cases::case::Case;
use crate::report::Report;
use crate::run::batch::Job;
use crate::run::command::temporary_files::Sandbox;
use crate::run::settings::Settings;
use crate::run::tally::Tally;

pub fn run(
    settings: &Settings,
    cases: &mut dyn Iterator<Item = Case>,
    command: &(dyn Fn(&Path) -> Command + Sync),
) -> io::Result<Report> {
    let tally = Tally::new(settings)?;
    let sandbox = Sandbox::new(settings)?;
    let vm = || |case: &Case| sandbox.outcome_of(case, command);
    let work = |queue: &Mutex<Receiver<Vec<Job>>>| {
        let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).recv().ok();
        while let Some(batch) = next() {
            tally.judge(&batch, &mut vm());
        }
    };
    tally.showing_progress(|| {
        // The iterator need not be `Send`, so it stays on this thread and feeds the others.
        thread::scope(|scope| {
            let cores = thread::available_parallelism().map_or(1, NonZero::get);
            let (sender, receiver) = mpsc::sync_channel(cores);
            // Only the workers hold the receiver, so sending fails if they have all panicked.
            for queue in iter::repeat_n(Arc::new(Mutex::new(receiver)), cores) {
                scope.spawn(move || work(&queue));
            }
            _ = tally.batches(cases).try_for_each(|batch| sender.send(batch));
        });
        tally.report(&mut vm())
    })
}
