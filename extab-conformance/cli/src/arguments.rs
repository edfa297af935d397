//! The command line, and its help.

use std::ffi::OsString;
use std::num::NonZero;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser};

use crate::selection::Selection;

const GETTING_STARTED: &str = "\
To test an implementation of a language that comes with the command:

  extab-conformance show                         # lists those languages
  extab-conformance run javascript -- duk        # runs `duk PROGRAM` for each program

To test any other, say how it spells each statement:

  extab-conformance show lox > mine.toml         # a commented file to edit
  extab-conformance run mine.toml --depth 1 --random 0 --stateful 0 -- ./my-vm
  extab-conformance run mine.toml -- ./my-vm";

const HOW_IT_RUNS: &str = "\
A program passes if it prints the expected numbers to standard output, and the command's exit status is 0.

Examples:
  extab-conformance run lox.toml -- ./clox
  extab-conformance run javascript --batch 100 -- node
  extab-conformance run mine.toml -- sh -c 'my-compiler \"$1\" -o \"$1.out\" && \"$1.out\"' sh {}

The exit status is 0 for a pass, 1 for failures, and 2 for a mistake in the command line or in a file.
Ctrl-C gives the report so far, and the status 130 if nothing has failed yet.";

/// Finds the exception bugs in a compiler or a VM.
///
/// It writes thousands of small programs that combine try, catch, finally, loops and calls, runs your
/// command on each, and shows the smallest that print something wrong.
#[derive(Parser)]
#[command(name = "extab-conformance", version, after_help = GETTING_STARTED)]
pub enum Action {
    /// Run a command on each program, and report those that go wrong
    #[command(after_help = HOW_IT_RUNS)]
    Run(RunOptions),
    /// Save the programs, to run them with a test runner of your own
    ///
    /// Each case gets a numbered folder. That holds `program` (or the language's file name), `expected`,
    /// which has the numbers that it must print, and `name`.
    Write {
        /// A language file, or the name of a language that comes with the command
        language: PathBuf,
        /// A folder that is new or empty
        folder: PathBuf,
        #[command(flatten)]
        selection: Selection,
    },
    /// Print a language file to start from, or list the languages that come with the command
    Show {
        /// The language to print; `lox` has a comment on each key
        language: Option<PathBuf>,
    },
}

#[derive(Args)]
pub struct RunOptions {
    /// A language file, or the name of a language that comes with the command
    pub language: PathBuf,
    /// The VM and its arguments. The program's path replaces each {}, and otherwise comes last
    #[arg(last = true, required = true)]
    pub command: Vec<OsString>,

    /// Join up to N cases into one program, for a VM that is slow to start. A batch can hide a bug, so run
    /// some cases without one too [default: 1]
    #[arg(long, value_name = "N", value_parser = at_least_1)]
    pub batch: Option<NonZero<usize>>,
    /// Stop a program that runs for longer than this [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub time_limit: Option<Duration>,
    /// Expect the cases that this file names, one on each line, to fail. --only ignores the file
    #[arg(long, value_name = "FILE")]
    pub known_failures: Option<PathBuf>,
    /// Write the list of known failures afresh, unless the run ends early
    #[arg(long, requires = "known_failures", conflicts_with = "only")]
    pub overwrite: bool,
    /// End the run at N failures [default: 100, and no limit with --overwrite]
    #[arg(long, value_name = "N", value_parser = at_least_1)]
    pub max_failures: Option<NonZero<usize>>,
    /// End the run after this long, and give the report so far. The run passes if nothing has failed
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub stop_after: Option<Duration>,
    /// Save the report's smallest failures, as shrunk, in a new or empty folder, as `write` does
    #[arg(long, value_name = "FOLDER")]
    pub save: Option<PathBuf>,

    #[command(flatten)]
    pub selection: Selection,
}

fn at_least_1(word: &str) -> Result<NonZero<usize>, &'static str> {
    word.parse().map_err(|_| "give a whole number that is at least 1")
}

fn seconds(word: &str) -> Result<Duration, &'static str> {
    let time = word.parse().ok().and_then(|number| Duration::try_from_secs_f64(number).ok());
    time.filter(|time| !time.is_zero()).ok_or("give a number of seconds above 0, such as 30 or 0.5")
}
