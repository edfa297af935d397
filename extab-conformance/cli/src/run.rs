//! The action `run`.

use std::ffi::OsString;
use std::num::NonZero;
use std::path::Path;
use std::process::{Command, ExitCode};
use std::sync::Arc;
use std::thread;

use extab_conformance::{Language, Runner};

use crate::arguments::RunOptions;
use crate::folder::Folder;
use crate::mistake::Mistake;
use crate::watcher::Watcher;
use crate::{doubts, languages, output};

/// A VM with many bugs gets its report at once.
const MOST_FAILURES: usize = 100;
/// Counting deeper nests would keep a core from the VM for minutes.
const DEEPEST_TO_COUNT: u32 = 4;
/// A shell gives this status for a command that Ctrl-C has ended.
const INTERRUPTED: u8 = 130;

pub fn run(options: &RunOptions) -> Result<ExitCode, Mistake> {
    let loaded = languages::load(&options.language)?;
    let cases = options.selection.cases(&loaded.language)?;
    doubts::check(options)?;
    let folder = options.save.as_deref().map(Folder::new).transpose()?;
    let watcher = Arc::new(Watcher::new(options)?);
    measure_bar(&watcher, options, loaded.language);

    let shared = Arc::clone(&watcher);
    let is_overwriting = options.overwrite;
    let runner = runner(options, loaded.file_name.as_deref()).watch(move |progress| {
        // The library is about to write a line about the list.
        if is_overwriting && progress.is_shrinking() {
            shared.bar.finish_and_clear();
        }
        shared.watch(progress)
    });
    let report = runner.run_command(cases, |program| command(&options.command, program));
    watcher.bar.finish_and_clear();
    let report = report.map_err(|error| doubts::explained(error, options))?;

    output::print_report(&report)?;
    if let Some(folder) = folder {
        let smallest = report.smallest().iter().map(|failure| failure.case().clone());
        folder.write(smallest, loaded.file_name.as_deref())?;
    }
    Ok(match (watcher.is_interrupted() && report.failures().is_empty(), report.passed()) {
        (true, _) => ExitCode::from(INTERRUPTED),
        (_, true) => ExitCode::SUCCESS,
        _ => ExitCode::FAILURE,
    })
}

fn runner(options: &RunOptions, file_name: Option<&str>) -> Runner {
    let by_default = if options.overwrite { usize::MAX } else { MOST_FAILURES };
    let mut runner =
        Runner::new().max_failures(options.max_failures.map_or(by_default, NonZero::get));
    if let Some(cases) = options.batch {
        runner = runner.batch(cases.get());
    }
    if let Some(limit) = options.time_limit {
        runner = runner.time_limit(limit);
    }
    if let Some(name) = file_name {
        runner = runner.file_name(name);
    }
    // With one case, the list would seem to be out of date.
    if let (Some(path), None) = (&options.known_failures, &options.selection.only) {
        runner = runner.known_failures(path);
    }
    if options.overwrite { runner.overwrite() } else { runner }
}

/// Gives the bar its length, without keeping the run from starting.
fn measure_bar(watcher: &Watcher, options: &RunOptions, language: Language) {
    if !watcher.bar.is_hidden() && options.selection.depth <= DEEPEST_TO_COUNT {
        let (bar, selection) = (watcher.bar.clone(), options.selection.clone());
        thread::spawn(move || selection.count(&language).map(|count| bar.set_length(count)));
    }
}

fn command(words: &[OsString], program: &Path) -> Command {
    let mut has_program = false;
    let mut filled = words.iter().map(|word| {
        let Some(text) = word.to_str().filter(|text| text.contains("{}")) else {
            return word.clone();
        };
        has_program = true;
        let pieces: Vec<OsString> = text.split("{}").map(OsString::from).collect();
        pieces.join(program.as_os_str())
    });
    let mut command = Command::new(filled.next().expect("clap requires a command"));
    command.args(filled);
    command.args((!has_program).then_some(program));
    // Ctrl-C would otherwise reach the VM, which would be blamed for dying. This is
    // `CREATE_NEW_PROCESS_GROUP`. On Unix, the library does the same.
    #[cfg(windows)]
    std::os::windows::process::CommandExt::creation_flags(&mut command, 0x200);
    command
}
