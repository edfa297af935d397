//! Making sure that no process of a VM outlives its program, or this process.

#[cfg(not(unix))]
pub use elsewhere::Groups;
#[cfg(unix)]
pub use unix::Groups;

#[cfg(unix)]
mod unix {
    use std::fs::File;
    use std::io::{self, Write};
    use std::os::unix::process::CommandExt;
    use std::path::Path;
    use std::process::{Child, Command, Stdio};
    use std::sync::{Mutex, MutexGuard, PoisonError};

    use rustix::process::{Pid, Signal, kill_process_group, setsid};

    use crate::run::command::spawning::spawn;

    /// Each line of its input lists the groups that are running. The input ends when this process does,
    /// even by a signal that cannot be caught, so no handler is needed.
    const GUARDIAN: &str = r#"
        running=
        while read -r line; do running=$line; done
        [ -z "$running" ] || kill -s KILL -- $running
        rm -rf -- "$0""#;

    /// Each command gets a process group, so that its children can be killed with it. Ctrl-C does not
    /// reach those groups, so a shell stands by to kill them and to remove the run's folder.
    pub struct Groups {
        has_terminal: bool,
        state: Mutex<State>,
    }

    struct State {
        running: Vec<u32>,
        /// A system with no shell can still run a VM.
        guardian: Option<Child>,
    }

    impl Groups {
        pub fn new(folder: &Path) -> Self {
            let mut shell = Command::new("/bin/sh");
            shell.args(["-c", GUARDIAN]).arg(folder).process_group(0);
            shell.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
            let state = State { running: Vec::new(), guardian: spawn(&mut shell).ok() };
            Self { has_terminal: File::open("/dev/tty").is_ok(), state: Mutex::new(state) }
        }

        pub fn spawn(&self, command: &mut Command) -> io::Result<Child> {
            // A session takes a `fork`, which is slow in a large process, so a group is used if it will do.
            let child = spawn(if self.has_terminal {
                in_new_session(command)
            } else {
                command.process_group(0)
            })?;
            let mut state = self.state();
            state.running.push(child.id());
            state.tell_guardian();
            Ok(child)
        }

        /// Killing fails if the processes have ended already, as they usually have.
        pub fn kill(&self, child: &Child) {
            _ = kill_process_group(Pid::from_child(child), Signal::KILL);
            let mut state = self.state();
            state.running.retain(|&id| id != child.id());
            state.tell_guardian();
        }

        fn state(&self) -> MutexGuard<'_, State> {
            self.state.lock().unwrap_or_else(PoisonError::into_inner)
        }
    }

    /// A group in the background of a terminal is stopped if it touches that terminal, as `stty` does.
    /// The group of a new session has no terminal.
    #[allow(unsafe_code, reason = "`CommandExt::setsid` is not stable")]
    fn in_new_session(command: &mut Command) -> &mut Command {
        // This fails only if the caller has given the command a group already.
        let start_session = || {
            _ = setsid();
            Ok(())
        };
        // SAFETY: between `fork` and `exec`, the closure makes one system call, which is
        // async-signal-safe. It takes no lock and allocates nothing.
        unsafe { command.pre_exec(start_session) }
    }

    impl State {
        fn tell_guardian(&mut self) {
            let line: String = self.running.iter().map(|id| format!("-{id} ")).collect();
            if let Some(input) = self.guardian.as_mut().and_then(|it| it.stdin.as_mut()) {
                _ = input.write_all((line + "\n").as_bytes());
            }
        }
    }

    impl Drop for State {
        fn drop(&mut self) {
            if let Some(guardian) = &mut self.guardian {
                _ = guardian.kill();
                _ = guardian.wait();
            }
        }
    }
}

/// Ctrl-C reaches every process of a console on Windows, so the VM needs no guardian.
#[cfg(not(unix))]
mod elsewhere {
    use std::io;
    use std::path::Path;
    use std::process::{Child, Command};

    use crate::run::command::spawning::spawn;

    pub struct Groups;

    impl Groups {
        pub fn new(_folder: &Path) -> Self {
            Self
        }

        pub fn spawn(&self, command: &mut Command) -> io::Result<Child> {
            spawn(command)
        }

        pub fn kill(&self, _child: &Child) {}
    }
}
