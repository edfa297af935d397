//! Starting a command while other threads and other tests start theirs.

use std::io::{self, ErrorKind};
use std::process::{Child, Command};
use std::sync::{Condvar, Mutex, PoisonError};
use std::thread;
use std::time::Duration;

const RETRIES: usize = 200;
const PAUSE: Duration = Duration::from_millis(10);

/// A child holds a copy of every open file until it calls `exec`, and nobody can execute a file that is
/// open for writing. So a program that the caller has made executable must wait for earlier children.
pub fn spawn(command: &mut Command) -> io::Result<Child> {
    static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
    let mut attempt = || {
        let _lock = ONE_AT_A_TIME.lock().unwrap_or_else(PoisonError::into_inner);
        command.spawn()
    };
    // Children that the caller starts do not take the lock.
    for _ in 0..RETRIES {
        match attempt() {
            Err(error) if error.kind() == ErrorKind::ExecutableFileBusy => thread::sleep(PAUSE),
            result => return result,
        }
    }
    attempt()
}

static TURNS_TAKEN: Mutex<u64> = Mutex::new(0);
static TURN_ENDED: Condvar = Condvar::new();

/// The right to run one program. Each has two pipes, and every test of a process may use every core, so
/// together they could run out of file descriptors.
pub struct Turn(());

impl Turn {
    pub fn wait() -> Self {
        // This leaves half of the descriptors to the rest of the process.
        let most = descriptor_limit().map_or(u64::MAX, |limit| (limit / 4).max(1));
        let taken = TURNS_TAKEN.lock().unwrap_or_else(PoisonError::into_inner);
        let taken = TURN_ENDED.wait_while(taken, |taken| *taken >= most);
        *taken.unwrap_or_else(PoisonError::into_inner) += 1;
        Self(())
    }
}

impl Drop for Turn {
    fn drop(&mut self) {
        *TURNS_TAKEN.lock().unwrap_or_else(PoisonError::into_inner) -= 1;
        TURN_ENDED.notify_one();
    }
}

#[cfg(unix)]
fn descriptor_limit() -> Option<u64> {
    rustix::process::getrlimit(rustix::process::Resource::Nofile).current
}

#[cfg(not(unix))]
fn descriptor_limit() -> Option<u64> {
    None
}
