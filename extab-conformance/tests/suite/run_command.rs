//! A VM in a process of its own. Shell scripts stand in for the VM.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;
use std::time::Duration;
use std::{fs, thread};

use extab_conformance::{Case, Report, run_command};
use rustix::process::{Pid, test_kill_process};

use crate::{cases_of, right_output, terse};

/// Runs `script` for each case. In it, `$0` is the program's path and `$RIGHT` is the right output.
fn run_script(cases: &[Case], script: &str) -> Report {
    let command = |path: &Path| {
        let source = fs::read_to_string(path).unwrap();
        let case = cases.iter().find(|case| case.source() == source).unwrap();
        let mut shell = Command::new("sh");
        shell.args(["-c", script]).arg(path).env("RIGHT", right_output(case));
        shell
    };
    run_command(cases.to_vec(), command).unwrap()
}

fn one_case() -> Vec<Case> {
    terse().cases(0).unwrap().take(1).collect()
}

/// Each failure has printed the id of a process, which must end. A zombie has ended.
fn assert_processes_end(report: &Report) {
    for failure in report.failures() {
        let id: i32 = failure.output().trim().parse().unwrap();
        let has_ended = || {
            let state = fs::read_to_string(format!("/proc/{id}/stat")).unwrap_or_default();
            test_kill_process(Pid::from_raw(id).unwrap()).is_err() || state.contains(") Z ")
        };
        let mut tries = (0..100).inspect(|_| thread::sleep(Duration::from_millis(50)));
        assert!(tries.any(|_| has_ended()), "process {id} is still running");
    }
}

#[test]
fn failures_are_in_the_order_of_the_cases() {
    let cases = cases_of(&terse(), 1);
    let script = r#"case $(cat "$0") in *loop*) echo wrong;; *) echo $RIGHT;; esac"#;
    let report = run_script(&cases, script);
    let failed: Vec<_> = report.failures().iter().map(|failure| failure.case()).collect();
    let loops: Vec<_> = cases.iter().filter(|case| case.source().contains("loop")).collect();
    assert_eq!((report.ran(), failed), (cases.len(), loops));
    assert_eq!(report.failures()[0].output(), "wrong\n");
}

#[test]
fn the_right_output_fails_if_the_command_then_dies() {
    let text = run_script(&one_case(), "echo $RIGHT; echo oh >&2; echo no >&2; exit 3").to_string();
    let end = " printed  3 0 4\n   ended  with exit status: 3\n  stderr  oh\n          no";
    assert!(text.ends_with(end), "{text}");
    let text = run_script(&one_case(), "echo $RIGHT; kill -9 $$").to_string();
    assert!(text.ends_with("   ended  with signal: 9 (SIGKILL)"), "{text}");
}

#[test]
fn standard_error_is_neither_compared_nor_limited() {
    let script = "head -c 1000000 /dev/zero >&2; sleep 0.1; echo 7 >&2; echo $RIGHT";
    assert!(run_script(&one_case(), script).passed());
}

#[test]
fn the_program_is_standard_input_too() {
    assert!(run_script(&one_case(), r#"cmp - "$0" && echo $RIGHT"#).passed());
}

#[test]
fn output_that_is_not_text_fails() {
    let report = run_script(&one_case(), r"printf '3 \377 4'");
    assert_eq!(report.failures()[0].output(), "3 \u{fffd} 4");
}

#[test]
fn a_program_may_print_64_kib_and_no_more() {
    let padded = |length| format!("printf '%-{length}s' \"$RIGHT\"");
    assert!(run_script(&one_case(), &padded(65536)).passed());
    for script in [&padded(65537), "trap '' PIPE; while :; do echo $RIGHT; done"] {
        let report = run_script(&one_case(), script);
        assert_eq!(report.failures()[0].output().len(), 65536);
        let text = report.to_string();
        assert!(text.ends_with("when it had printed over 64 KiB") && text.len() < 1000, "{text}");
    }
}

#[test]
fn three_time_outs_end_the_run_and_its_processes() {
    let cases = cases_of(&terse(), 2);
    let report = run_script(&cases, "sleep 600 & echo $!; wait");
    let cores = thread::available_parallelism().unwrap().get();
    assert!((3..3 + cores).contains(&report.ran()), "{}", report.ran());
    let text = report.to_string();
    assert!(text.contains(&format!("\nThe run was ended after {} time-outs.\n", report.ran())));
    assert!(text.ends_with("   ended  when it timed out, after 10 seconds"), "{text}");
    assert_processes_end(&report);
}

#[test]
fn a_child_does_not_outlive_a_command_that_exits() {
    let report = run_script(&cases_of(&terse(), 0), "sleep 600 & echo $!");
    assert_eq!(report.failures().len(), 5);
    assert!(report.to_string().ends_with("exit status: 0"));
    assert_processes_end(&report);
}

#[test]
fn no_file_is_left_behind() {
    let report = run_script(&one_case(), r#"mv "$0" "$0.compiled" && echo "$0""#);
    let program = PathBuf::from(report.failures()[0].output().trim());
    assert!(program.is_absolute() && !program.parent().unwrap().exists());
}

#[test]
fn a_command_that_cannot_start_is_an_error() {
    let folder = Mutex::new(PathBuf::new());
    let missing = |path: &Path| {
        *folder.lock().unwrap() = path.parent().unwrap().into();
        Command::new("no-such-vm")
    };
    // The cases never end, so this returns only if the error ends the run.
    let error = run_command(terse().cases(u32::MAX).unwrap(), missing).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NotFound);
    assert!(error.to_string().starts_with("cannot start \"no-such-vm\": "), "{error}");
    assert!(!folder.into_inner().unwrap().exists());
}

#[test]
#[should_panic]
fn a_panic_in_the_callers_closure_ends_the_run() {
    _ = run_command(terse().cases(u32::MAX).unwrap(), |_| panic!("no command"));
}

/// Each program waits until one has started on every core.
#[test]
fn every_core_is_used() {
    let cores = thread::available_parallelism().unwrap().get();
    let cases: Vec<_> = terse().cases(3).unwrap().take(cores).collect();
    let script = format!(
        r#"touch "$0.started"
        until set -- "${{0%/*}}"/*.started; [ $# = {cores} ]; do sleep 0.01; done
        echo $RIGHT"#
    );
    let report = run_script(&cases, &script);
    assert!(report.passed(), "{report}");
}
