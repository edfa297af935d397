//! Running cases on a VM that is a program of its own, on every core.

mod groups;
mod pipes;
mod process;
mod spawning;
mod temporary_files;

use std::fs::File;
use std::num::NonZero;
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::process::Command;
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex, PoisonError};
use std::{io, iter, thread};

use crate::cases::case::Case;
use crate::report::Report;
use crate::report::outcome::Outcome;
use crate::run::batch::{self, Job};
use crate::run::session::Session;
use crate::run::settings::Settings;
use crate::text::cannot;
use groups::Groups;
use spawning::Turn;
use temporary_files::TemporaryFiles;

pub fn run(
    settings: &Settings,
    cases: &mut dyn Iterator<Item = Case>,
    command: &(dyn Fn(&Path) -> Command + Sync),
) -> io::Result<Report> {
    let session = Session::new(settings)?;
    let files = TemporaryFiles::new(settings)?;
    let groups = Groups::new(files.folder());
    let vm = |case: &Case| {
        let _turn = Turn::wait();
        files.with_program(case, |path| {
            // The caller's closure may move the file.
            let stdin = File::open(path).map_err(cannot("open", path))?;
            let mut command = command(path);
            command.stdin(stdin);
            process::outcome_of(command, case, &session, &groups)
        })
    };
    session.with_progress(|| {
        on_every_core(&session, cases, &vm)?;
        session.finish(&mut &vm)
    })
}

fn on_every_core(
    session: &Session,
    cases: &mut dyn Iterator<Item = Case>,
    vm: &(dyn Fn(&Case) -> io::Result<Outcome> + Sync),
) -> io::Result<()> {
    let work = |queue: &Mutex<Receiver<Vec<Job>>>| {
        let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).recv().ok();
        let judge = |batch: Vec<Job>| batch::judge(&batch, &mut &vm, &session.tally).map(drop);
        let result =
            panic::catch_unwind(AssertUnwindSafe(|| iter::from_fn(next).try_for_each(judge)));
        // An error, or a panic in the caller's closure, ends the run for the other workers too.
        if !matches!(result, Ok(Ok(()))) {
            session.tally.stop();
        }
        result.unwrap_or_else(|payload| panic::resume_unwind(payload))
    };
    // The iterator need not be `Send`, so it stays on this thread and feeds the others.
    thread::scope(|scope| {
        let cores = thread::available_parallelism().map_or(1, NonZero::get);
        let (sender, receiver) = mpsc::sync_channel(cores);
        // Only the workers hold the receiver, so sending fails once they have all ended.
        let queues = iter::repeat_n(Arc::new(Mutex::new(receiver)), cores);
        let workers: Vec<_> = queues.map(|queue| scope.spawn(move || work(&queue))).collect();
        _ = session.batches(cases).try_for_each(|batch| sender.send(batch));
        drop(sender);
        // The scope by itself would replace the caller's panic with one of its own.
        let join = |worker: thread::ScopedJoinHandle<_>| {
            worker.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
        };
        workers.into_iter().map(join).collect::<Vec<_>>().into_iter().collect()
    })
}
