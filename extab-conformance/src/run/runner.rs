//! The ways to start a run, and its options.

use std::io;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use crate::cases::case::Case;
use crate::report::Report;
use crate::run::progress::{Progress, Watcher};
use crate::run::settings::Settings;
use crate::run::{command, in_process};

/// Runs cases on a VM, with options.
///
/// ```no_run
/// use extab_conformance::{Language, Runner};
/// use std::process::Command;
///
/// let ruby = Language::ruby();
/// let cases = ruby.cases(3)?.chain(ruby.random_cases(0..20_000)?);
/// let runner = Runner::new().batch(100).known_failures("tests/known_failures.txt");
/// let report = runner.run_command(cases, |path| {
///     let mut command = Command::new("mruby");
///     command.arg(path);
///     command
/// })?;
/// assert!(report.passed(), "{report}");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// A run that lasts over ten seconds writes its progress to standard error every ten seconds, and shows
/// its first failure once. You see that even while a test's output is captured.
///
/// # Shrinking
///
/// After the last case, the runner makes each random or stateful program that has failed smaller, unless a smaller
/// failure [accounts for it](Report::smallest). It drops a statement, puts a block in the place of its
/// construct, splits a `TryCatchFinally`, puts a number in the place of a variable, or goes back to a first
/// template. A stateful program can lose the `try` and the function around it too. It keeps a change if the
/// program still fails in the same way: with wrong output, a crash or a time-out. Every program that it
/// tries is valid and obeys [`Language::forbid`](crate::Language::forbid).
///
/// Shrinking stops after 3,000 programs, or when it has taken a minute longer than the cases did. A
/// failure that is left is then reported as it is, or counted with an entry whose output goes wrong at a
/// similar point. The same counting replaces shrinking once three such failures have shown nothing new.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Runner(Settings);

impl Runner {
    /// Makes a runner that has the default for each option.
    pub fn new() -> Self {
        Self::default()
    }

    /// Joins up to this many cases into one program, for a VM that is slow to start. The default is 1.
    ///
    /// A batch has the statements of its cases one after another in one `Main`, and numbers them afresh,
    /// so `<n>` can reach about 70 times `cases`. Cases of different languages, or with different
    /// templates for `Main`, do not share a batch. Stateful programs get batches of their own, each with at
    /// most twelve whose code stands at the top level, since a VM limits the size of one function.
    ///
    /// A batch that fails is halved until the cases at fault stand alone. If both its halves pass, then
    /// the batch is a failure of its own. Its cause may be a limit of the VM that a smaller batch avoids,
    /// a bug that takes two cases, or a VM that is flaky. A batch that has only timed out is no failure,
    /// since the machine may have been busy.
    ///
    /// A batch can hide a bug. A case that fails in a fresh VM may pass after another case has run, for
    /// example if the bug shows only when the VM first grows its stack. So run some cases without batches
    /// too.
    pub fn batch(mut self, cases: usize) -> Self {
        self.0.batch = cases;
        self
    }

    /// Gives each program's file this name, such as `Main.java`, in a folder of its own, so that a
    /// compiler can write beside it.
    ///
    /// By default, the files share a folder and have no extension, but the command may copy one to
    /// `path.with_extension(…)`. [`run`](Self::run) ignores this option.
    pub fn file_name(mut self, name: &str) -> Self {
        self.0.file_name = Some(name.into());
        self
    }

    /// Sets how long one program may run, whether it is a case or a batch. The default is 10 seconds.
    ///
    /// [`run_command`](Self::run_command) then stops the program. [`run`](Self::run) cannot stop a VM, so
    /// it prints the program and the failures so far to standard error, and waits.
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.0.time_limit = limit;
        self
    }

    /// Ends the run at this many failures, not counting known ones. By default there is no limit.
    pub fn max_failures(mut self, count: usize) -> Self {
        self.0.max_failures = count;
        self
    }

    /// Expects the cases that this file names to fail. A missing file is an empty list.
    ///
    /// The file has one [name](Case::name) on each line. Blank lines are ignored, and so is a comment,
    /// which starts with `#` at the start of a line, or with `# ` after a name.
    ///
    /// A listed case still runs, outside any batch. If it fails, it is left out of [`Report::failures`],
    /// is not shrunk, and does not count towards ending the run. If it passes, or if the run has no case of
    /// that name, then the report says so and does not pass. So give each test a list of its own.
    ///
    /// No list excuses the plainest case, "`print`", since a VM that fails it has not been tested at all.
    /// If none of the run's cases passes, the runner tries that one too.
    ///
    /// To write the list, set the environment variable `EXTAB_CONFORMANCE` to `overwrite`, or call
    /// [`overwrite`](Self::overwrite).
    pub fn known_failures(mut self, path: impl AsRef<Path>) -> Self {
        self.0.known_failures = Some(PathBuf::from(path.as_ref()));
        self
    }

    /// Writes the list of [known failures](Self::known_failures) afresh, with the name of every case that
    /// fails. The list loses its comments, and standard error says how many names were added and dropped.
    ///
    /// The list is left as it is if the plainest case fails, or if the run ends early. So a VM that hangs on
    /// many cases needs those listed by other means. A list that is read-only is an error.
    pub fn overwrite(mut self) -> Self {
        self.0.overwrite = true;
        self
    }

    /// Gives the run's progress to `watcher`, which can stop the run. The runner then writes no progress
    /// to standard error itself.
    ///
    /// ```
    /// use extab_conformance::{Language, Runner};
    /// use std::ops::ControlFlow::{Break, Continue};
    ///
    /// let runner = Runner::new().watch(|now| if now.failed() > 0 { Break(()) } else { Continue(()) });
    /// let report = runner.run(Language::ruby().random_cases(0..u64::MAX)?, |_source| "nil".into());
    /// assert!(report.to_string().contains("The run was stopped early."));
    /// # Ok::<(), extab_conformance::LanguageError>(())
    /// ```
    ///
    /// The watcher is called about ten times a second from another thread, and once more as soon as the
    /// cases are over. `Break` ends the stage that the run is in, and kills any command that is running.
    /// If that stage was the cases, the runner goes on to [shrink](Progress::is_shrinking) the failures so
    /// far, and a second `Break` ends that too. A run that was stopped passes if some cases ran and none
    /// failed.
    pub fn watch(
        mut self,
        watcher: impl Fn(&Progress) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        self.0.watcher = Some(Watcher::new(watcher));
        self
    }

    /// Runs the cases on a VM in this process. `output_of` runs a program, and returns what it printed.
    ///
    /// The output is compared with [`Case::expected`] as words, which are split at white space. The VM runs
    /// on the calling thread. Without batches, it is called once for each case, in order, and after that
    /// only to shrink failures.
    ///
    /// If an option is 0, or the list of known failures cannot be read or written, then the report does
    /// not pass, and its text is the error.
    ///
    /// # A VM that does not return
    ///
    /// - **A panic** fails its case, and the run goes on. Nothing is printed, and
    ///   [`Failure::message`](crate::Failure::message) has the panic's message and place. To do that, the
    ///   runner sets a panic hook, which passes every other panic on to the hook that was set before.
    /// - **A hang** cannot be stopped. The program is printed once the time limit has passed.
    /// - **`process::exit`** would end a test with success if its status were 0. On Linux with glibc, the
    ///   runner prints the program and aborts the process instead. It cannot do so if the VM exits from
    ///   another thread, and other systems may not give it the chance.
    /// - **An abort**, such as an overflow of the native stack, ends the process. The program is printed
    ///   only if a panic was the cause. To find it otherwise, have `output_of` write each to a file first.
    ///
    /// Whenever such a program is printed, the failures before it are printed too.
    /// [`run_command`](Self::run_command) survives all of these.
    pub fn run(
        &self,
        cases: impl IntoIterator<Item = Case>,
        mut output_of: impl FnMut(&str) -> String,
    ) -> Report {
        in_process::run(&self.0, &mut cases.into_iter(), &mut output_of)
            .unwrap_or_else(Report::of_error)
    }

    /// Runs each program in a process of its own, on every core. `command` is given the path of a file
    /// that holds the program, and that file is the command's standard input too.
    ///
    /// A program passes if the exit status is 0 and the words on standard output are [`Case::expected`].
    /// Standard error is only shown in the report. A program is stopped at the time limit, or once it has
    /// printed more than 64 KiB. A large batch may print more. Three cases that had to be stopped end the
    /// run.
    ///
    /// If a child of the command keeps its output open after the command has exited, the runner waits up
    /// to two seconds for numbers that are missing, and otherwise for a tenth of a second.
    ///
    /// The files are removed, with whatever the command has put beside them. On Unix each command gets a
    /// process group, which is killed when the program ends, so that the children of a shell script end
    /// too. If this process is interrupted or killed, a `/bin/sh` that it has started does that clean-up.
    /// The command has no controlling terminal, so it behaves at a terminal as it does in CI.
    ///
    /// # Errors
    ///
    /// Returns an error if an option is 0, if the file's name is a path, if the command cannot be started,
    /// or if a temporary file or the list of known failures cannot be read or written.
    pub fn run_command(
        &self,
        cases: impl IntoIterator<Item = Case>,
        command: impl Fn(&Path) -> Command + Sync,
    ) -> io::Result<Report> {
        command::run(&self.0, &mut cases.into_iter(), &command)
    }
}

/// Runs each case on a VM in this process. This is short for [`Runner::new().run(…)`](Runner::run).
///
/// ```
/// use extab_conformance::{Language, run};
///
/// let report = run(Language::python().cases(1)?, |_source| "not implemented".into());
/// assert_eq!(report.failures().len(), report.ran());
/// # Ok::<(), extab_conformance::LanguageError>(())
/// ```
pub fn run(cases: impl IntoIterator<Item = Case>, output_of: impl FnMut(&str) -> String) -> Report {
    Runner::new().run(cases, output_of)
}

/// Runs each case in a process of its own, on every core. This is short for
/// [`Runner::new().run_command(…)`](Runner::run_command).
///
/// # Errors
///
/// Returns an error if the command cannot be started, or if a temporary file cannot be written.
pub fn run_command(
    cases: impl IntoIterator<Item = Case>,
    command: impl Fn(&Path) -> Command + Sync,
) -> io::Result<Report> {
    Runner::new().run_command(cases, command)
}
