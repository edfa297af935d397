//! Running one program in a process of its own, within limits.

use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};
use std::{io, thread};

use crate::cases::case::Case;
use crate::report::outcome::{End, Outcome};
use crate::run::command::groups::Groups;
use crate::run::command::pipes::Pipes;
use crate::run::session::Session;

const OUTPUT_LIMIT: usize = 64 * 1024;
/// A large batch may print this many bytes for each number.
const BYTES_PER_NUMBER: usize = 64;
/// A VM may trace as much as it likes to standard error. This much is kept of the start, and of the end.
const KEPT_OF_STDERR: usize = 32 * 1024;

/// Without a signal handler, a process can only be polled. The pause doubles from one of these to the other.
const SHORTEST_PAUSE: Duration = Duration::from_micros(20);
const LONGEST_PAUSE: Duration = Duration::from_millis(10);

// A child of the command can keep the pipes open after the command has exited. It may be a `tee` that
// has yet to pass the output on, or a server that will never end.
const WAIT_FOR_MISSING_OUTPUT: Duration = Duration::from_secs(2);
const WAIT_FOR_EXTRA_OUTPUT: Duration = Duration::from_millis(100);

pub fn outcome_of(
    mut command: Command,
    case: &Case,
    session: &Session,
    groups: &Groups,
) -> io::Result<Outcome> {
    let program = command.get_program().to_owned();
    let cannot = |action: &str, error: io::Error| {
        io::Error::new(error.kind(), format!("cannot {action} {program:?}: {error}"))
    };
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let child = groups.spawn(&mut command).map_err(|error| cannot("start", error))?;
    // This closes our descriptor for the command's standard input.
    drop(command);
    let mut process = Process { child, groups, stdout: Vec::new(), stderr: Vec::new() };
    let end = process.wait(case, session).map_err(|error| cannot("wait for", error))?;
    let [output, message] =
        [&process.stdout, &process.stderr].map(|it| String::from_utf8_lossy(it).into());
    Ok(Outcome { output, end, message })
}

/// A running command, which is killed when this is dropped.
struct Process<'a> {
    child: Child,
    groups: &'a Groups,
    stdout: Vec<u8>,
    stderr: Vec<u8>,
}

impl Process<'_> {
    fn wait(&mut self, case: &Case, session: &Session) -> io::Result<End> {
        let time_limit = session.settings.time_limit;
        let stdout = self.child.stdout.take().expect("a pipe");
        let mut pipes = Pipes::new(stdout, self.child.stderr.take().expect("a pipe"))?;
        let started = Instant::now();
        let output_limit = OUTPUT_LIMIT.max(BYTES_PER_NUMBER * case.expected().len());
        let mut exit: Option<(ExitStatus, Instant)> = None;
        let mut pause = SHORTEST_PAUSE;
        loop {
            let printed_before = self.stdout.len();
            let are_pipes_closed = self.receive(&mut pipes)?;
            // On a busy machine, the time may be up while output is still waiting to be read.
            let is_quiet = self.stdout.len() == printed_before;
            if self.stdout.len() > output_limit {
                self.stdout.truncate(output_limit);
                return Ok(End::PrintedTooMuch(output_limit));
            }
            if exit.is_none() {
                exit = self.try_wait()?.map(|status| (status, Instant::now()));
            }
            match exit {
                Some((status, at))
                    if are_pipes_closed || is_quiet && at.elapsed() >= self.patience(case) =>
                {
                    return Ok(End::Exited(status));
                }
                None if started.elapsed() >= time_limit || session.is_stage_over() => {
                    return Ok(End::TimedOut(time_limit));
                }
                None if are_pipes_closed => {
                    thread::sleep(pause);
                    pause = LONGEST_PAUSE.min(2 * pause);
                }
                _ => {}
            }
        }
    }

    fn try_wait(&mut self) -> io::Result<Option<ExitStatus>> {
        self.child.try_wait().map_err(|error| {
            let hint = if cfg!(unix) { "; this happens if SIGCHLD is ignored" } else { "" };
            io::Error::new(error.kind(), format!("{error}{hint}"))
        })
    }

    fn patience(&self, case: &Case) -> Duration {
        let expected: Vec<String> = case.expected_words().collect();
        let printed = String::from_utf8_lossy(&self.stdout);
        let printed = printed.split_whitespace().collect::<Vec<_>>().join(" ");
        let is_missing =
            expected.join(" ").strip_prefix(&printed).is_some_and(|rest| !rest.is_empty());
        if is_missing { WAIT_FOR_MISSING_OUTPUT } else { WAIT_FOR_EXTRA_OUTPUT }
    }

    /// Waits a moment for output. Returns whether both pipes are closed.
    fn receive(&mut self, pipes: &mut Pipes) -> io::Result<bool> {
        let are_closed = pipes.read(LONGEST_PAUSE, [&mut self.stdout, &mut self.stderr])?;
        let middle = KEPT_OF_STDERR..self.stderr.len().saturating_sub(KEPT_OF_STDERR);
        if !middle.is_empty() {
            self.stderr.splice(middle, "\n…\n".bytes());
        }
        Ok(are_closed)
    }
}

impl Drop for Process<'_> {
    fn drop(&mut self) {
        self.groups.kill(&self.child);
        _ = self.child.kill();
        _ = self.child.wait();
    }
}
