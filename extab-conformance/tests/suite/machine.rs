//! A correct VM passes whatever the machine is like: at a terminal, short of descriptors, or busy.

use std::fs::{self, File, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::Command;
use std::sync::Barrier;
use std::thread;

use extab_conformance::run_command;
use rustix::process::{Resource, Rlimit, getrlimit, ioctl_tiocsctty, setrlimit, setsid};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};

use crate::copy::{assert_passes, copy_of_this_test, is_copy};
use crate::run_command::{one_case, run_script};
use crate::walker::output_of;
use crate::{cases_of, terse};

#[test]
fn a_vm_that_sets_up_its_terminal_passes_at_a_terminal() {
    if !is_copy() {
        return drop(assert_passes(&mut copy_of_this_test()));
    }
    let master = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
    grantpt(&master).and_then(|()| unlockpt(&master)).unwrap();
    let name = ptsname(&master, []).unwrap().into_string().unwrap();
    let terminal = File::options().read(true).write(true).open(name).unwrap();
    setsid().and_then(|_| ioctl_tiocsctty(&terminal)).unwrap();
    // Closing the terminal would end this process with SIGHUP.
    std::mem::forget((master, terminal));
    assert!(File::open("/dev/tty").is_ok());

    for touch in ["stty -icanon", "read line"] {
        let report = run_script(&one_case(), &format!("{touch} </dev/tty; echo $RIGHT"));
        assert!(report.passed(), "{report}");
    }
}

/// Another thread holds the file open for a moment, as a child does that has not yet called `exec`.
#[test]
fn a_program_that_is_made_executable_can_be_run() {
    let report = run_command(cases_of(&terse(), 0), |path: &Path| {
        let right = output_of(&fs::read_to_string(path).unwrap(), &[]);
        fs::write(path, format!("#!/bin/sh\necho '{right}'")).unwrap();
        fs::set_permissions(path, Permissions::from_mode(0o700)).unwrap();
        let open = File::options().append(true).open(path).unwrap();
        thread::spawn(move || {
            thread::sleep(std::time::Duration::from_millis(30));
            drop(open);
        });
        Command::new(path)
    });
    assert!(report.unwrap().passed());
}

#[test]
fn many_tests_at_once_pass_with_256_descriptors() {
    if !is_copy() {
        return drop(assert_passes(&mut copy_of_this_test()));
    }
    let limit = Rlimit { current: Some(256), ..getrlimit(Resource::Nofile) };
    setrlimit(Resource::Nofile, limit).unwrap();
    // This is as many programs at once as sixteen tests run on eight cores.
    let cores = thread::available_parallelism().unwrap().get().min(8);
    let (tests, cases) = ((128 / cores).min(64), &cases_of(&terse(), 1)[..cores]);
    let start = Barrier::new(tests);
    thread::scope(|scope| {
        for _ in 0..tests {
            scope.spawn(|| {
                start.wait();
                let report = run_script(cases, "sleep 0.5; echo $RIGHT");
                assert!(report.passed(), "{report}");
            });
        }
    });
}
