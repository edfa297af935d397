//! Ctrl-C and `--stop-after`, and what the command shows on a terminal.

use std::fs::{self, File};
use std::io::Read;
use std::process::Stdio;
use std::thread;
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use rustix::termios::{Winsize, tcsetwinsize};

use crate::Folder;

const LIST: &str = "random program 1999\n";
const OVERWRITE: &str = "run shell.toml --time-limit 6000 --known-failures list --overwrite";

fn wait_until(condition: impl Fn() -> bool) {
    assert!((0..6000).inspect(|_| thread::sleep(Duration::from_millis(10))).any(|_| condition()));
}

/// A VM that does this on the plain `throw`, and hangs on each random program.
fn hanging_vm(on_throw: &str) -> String {
    format!(
        r#"case $(wc -l < "$0") in
            [0-9] | *\ [0-9]) sh "$0"; if grep -q 'exit 3' "$0"; then {on_throw}; fi ;;
            *) sleep 6000 & echo $! >> pids; wait ;;
        esac"#
    )
}

fn assert_nothing_is_left(folder: &Folder) {
    assert_eq!(folder.read("list"), LIST);
    assert_eq!(fs::read_dir(folder.path("tmp")).unwrap().count(), 0);
    for id in folder.read("pids").lines() {
        // A zombie has ended.
        let state = || fs::read_to_string(format!("/proc/{id}/stat")).unwrap_or_default();
        wait_until(|| !state().contains("(sleep) S"));
    }
}

#[test]
fn ctrl_c_gives_the_report_so_far_and_leaves_nothing_behind() {
    for (signal, on_throw, status, verdict) in [
        (Signal::INT, "exit 1", 1, "ran wrongly"),
        (Signal::INT, ":", 130, "ran correctly"),
        (Signal::TERM, ":", 130, "ran correctly"),
    ] {
        let folder = Folder::new();
        folder.write("list", LIST);
        let mut command =
            folder.command(&format!("{OVERWRITE} --depth 0 -- sh -c"), &[&hanging_vm(on_throw)]);
        let child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        // Once every core has a program that hangs, the earlier ones have been counted.
        let cores = thread::available_parallelism().unwrap().get();
        wait_until(|| {
            fs::read_to_string(folder.path("pids")).is_ok_and(|it| it.lines().count() >= cores)
        });
        kill_process(Pid::from_child(&child), signal).unwrap();
        let output = child.wait_with_output().unwrap();
        let report = String::from_utf8(output.stdout).unwrap();
        assert!(report.contains(verdict) && report.contains("stopped early"), "{report}");
        assert!(
            report.contains("list has not been overwritten") && !report.contains("timed out"),
            "{report}"
        );
        assert_eq!(output.status.code(), Some(status));
        assert_nothing_is_left(&folder);
    }
}

#[test]
fn stop_after_gives_the_report_so_far_and_leaves_nothing_behind() {
    let folder = Folder::new();
    folder.write("list", LIST);
    let ran =
        folder.run(&format!("{OVERWRITE} --depth 0 --stop-after 3 -- sh -c"), &[&hanging_vm(":")]);
    ran.expect(0, &["ran correctly", "stopped early", "list has not been overwritten"]);
    assert_nothing_is_left(&folder);
}

#[test]
fn a_terminal_gets_one_progress_bar_and_colour() {
    let master = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
    grantpt(&master).and_then(|()| unlockpt(&master)).unwrap();
    tcsetwinsize(&master, Winsize { ws_row: 24, ws_col: 100, ws_xpixel: 0, ws_ypixel: 0 }).unwrap();
    let name = ptsname(&master, []).unwrap().into_string().unwrap();
    let terminal = || File::options().write(true).open(&name).unwrap();
    let folder = Folder::new();
    let words = "run shell.toml --depth 1 --random 0 --stateful 0 --batch 1 -- sh -c";
    let mut command = folder.command(words, &["sleep 0.3"]);
    command.env("TERM", "xterm").env_remove("NO_COLOR").stdout(terminal()).stderr(terminal());
    let mut child = command.spawn().unwrap();
    drop(command);

    let mut screen = Vec::new();
    // Once the command has ended, reading gives an error.
    _ = File::from(master).read_to_end(&mut screen);
    assert_eq!(child.wait().unwrap().code(), Some(1));
    let screen = String::from_utf8(screen).unwrap();
    let (bar, _) = screen.split_once("\x1b[31m7 of 7 cases ran wrongly").expect(&screen);
    assert!(bar.contains('░') && bar.contains("failed so far") && !bar.contains('\n'), "{bar:?}");
}
