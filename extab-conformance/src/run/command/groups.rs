//! Making sure that no process of a VM outlives its program, or this process.

#[cfg(not(unix))]
pub use elsewhere::Groups;
#[cfg(unix)]
pub use unix::Groups;

#[cfg(unix)]
mod unix {
    use std::io::{self, Write};
    use std::os::unix::process::CommandExt;
    use std::path::Path;
    use std::process::{Child, Command, Stdio};
    use std::sync::{Mutex, MutexGuard, PoisonError};

    use rustix::process::{Pid, Signal, kill_process_group};

    /// Each line of its input lists the groups that are running. The input ends when this process does,
    /// even by a signal that cannot be caught, so no handler is needed.
    const GUARDIAN: &str = r#"
        running=
        while read -r line; do running=$line; done
        [ -z "$running" ] || kill -s KILL -- $running
        rm -rf -- "$0""#;

    /// Each command gets a process group, so that its children can be killed with it. Ctrl-C does not
    /// reach those groups, so a shell stands by to kill them and to remove the run's folder.
    pub struct Groups(Mutex<State>);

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
            Self(Mutex::new(State { running: Vec::new(), guardian: shell.spawn().ok() }))
        }

        pub fn spawn(&self, command: &mut Command) -> io::Result<Child> {
            let child = command.process_group(0).spawn()?;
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
            self.0.lock().unwrap_or_else(PoisonError::into_inner)
        }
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

    pub struct Groups;

    impl Groups {
        pub fn new(_folder: &Path) -> Self {
            Self
        }

        pub fn spawn(&self, command: &mut Command) -> io::Result<Child> {
            command.spawn()
        }

        pub fn kill(&self, _child: &Child) {}
    }
}
