//! Running one program in a process of its own, within limits.

use std::fs::{self, File};
use std::io::{self, Read, Seek};
use std::path::Path;
use std::process::{Child, Command};
use std::time::{Duration, Instant};

use wait_timeout::ChildExt;

use crate::failure::{End, OUTPUT_LIMIT, Outcome, TIME_LIMIT};

/// How often the limits are checked. The end of a process is seen at once.
const CHECK_EVERY: Duration = Duration::from_millis(10);

/// Writes `source` to `path`, runs the command on it, and removes the file.
pub fn outcome_of(
    source: &str,
    path: &Path,
    command: impl Fn(&Path) -> Command,
) -> io::Result<Outcome> {
    fs::write(path, source)?;
    // Unlike pipes, files need no threads to drain them, and no stray child can hold them open.
    let (stdout, stderr) = (tempfile::tempfile()?, tempfile::tempfile()?);
    let stdin = File::open(path)?;
    let mut command = command(path);
    command.stdin(stdin).stdout(stdout.try_clone()?).stderr(stderr.try_clone()?);
    let end = Process::start(command)?.wait(&stdout, &stderr)?;
    // The VM may have moved the file. If it is still there, it goes with its folder.
    _ = fs::remove_file(path);
    Ok(Outcome { output: start_of(stdout)?, end, message: start_of(stderr)? })
}

/// A running command, which is killed when this is dropped.
struct Process(Child);

impl Process {
    fn start(mut command: Command) -> io::Result<Self> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        command.spawn().map(Self).map_err(|error| {
            io::Error::new(
                error.kind(),
                format!("cannot start {:?}: {error}", command.get_program()),
            )
        })
    }

    fn wait(mut self, stdout: &File, stderr: &File) -> io::Result<End> {
        let started = Instant::now();
        loop {
            let status = self.0.wait_timeout(CHECK_EVERY)?;
            if stdout.metadata()?.len() > OUTPUT_LIMIT {
                return Ok(End::PrintedTooMuch);
            }
            if let Some(status) = status {
                return Ok(End::Exited(status));
            }
            if started.elapsed() >= TIME_LIMIT {
                return Ok(End::TimedOut);
            }
            // A VM may trace as much as it likes to standard error, but must not fill the disk.
            if stderr.metadata()?.len() > OUTPUT_LIMIT {
                stderr.set_len(OUTPUT_LIMIT)?;
            }
        }
    }
}

impl Drop for Process {
    /// Killing fails if the processes have ended already, as they usually have.
    fn drop(&mut self) {
        #[cfg(unix)]
        {
            use rustix::process::{Pid, Signal, kill_process_group};
            _ = kill_process_group(Pid::from_child(&self.0), Signal::KILL);
        }
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

fn start_of(mut file: File) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.take(OUTPUT_LIMIT).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into())
}
