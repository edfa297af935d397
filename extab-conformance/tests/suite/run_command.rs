//! A VM in a process of its own. Shell scripts stand in for the VM.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;
use std::{env, fs, panic, thread};

use extab_conformance::{Case, Failure, Report, Runner, run_command};
use rustix::process::{Pid, Signal, kill_process, test_kill_process};

use crate::copy::{assert_passes, copy_of_this_test, is_copy};
use crate::walker::output_of;
use crate::{cases_of, random_cases, terse};

/// This is for programs that hang, and is long enough for the others on a busy machine.
const SHORT_LIMIT: Duration = Duration::from_secs(1);

pub fn run_script(cases: &[Case], script: &str) -> Report {
    run_script_with(&Runner::new(), cases, script)
}

/// Runs `script` for each program. In it, `$0` is the program's path and `$RIGHT` is the right output.
pub fn run_script_with(runner: &Runner, cases: &[Case], script: &str) -> Report {
    let command = |path: &Path| {
        let right = output_of(&fs::read_to_string(path).unwrap(), &[]);
        let mut shell = Command::new("sh");
        shell.args(["-c", script]).arg(path).env("RIGHT", right);
        shell
    };
    runner.run_command(cases.to_vec(), command).unwrap()
}

fn failure_of(script: &str) -> Failure {
    run_script(&one_case(), script).failures()[0].clone()
}

pub fn one_case() -> Vec<Case> {
    terse().cases(0).unwrap().take(1).collect()
}

fn eventually(condition: impl Fn() -> bool) -> bool {
    (0..1000).inspect(|_| thread::sleep(Duration::from_millis(10))).any(|_| condition())
}

/// A zombie has ended.
fn assert_process_ends(id: &str) {
    let id: i32 = id.trim().parse().unwrap();
    let has_ended = || {
        let state = fs::read_to_string(format!("/proc/{id}/stat")).unwrap_or_default();
        test_kill_process(Pid::from_raw(id).unwrap()).is_err() || state.contains(") Z ")
    };
    assert!(eventually(has_ended), "process {id} is still running");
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
    let text = failure_of("echo $RIGHT; echo oh >&2; echo no >&2; exit 3").to_string();
    let end = " printed  3 0 4\n   ended  with exit status: 3\n  stderr  oh\n          no";
    assert!(text.ends_with(end), "{text}");
    let text = failure_of("echo $RIGHT; kill -9 $$").to_string();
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
    assert_eq!(failure_of(r"printf '3 \377 4'").output(), "3 \u{fffd} 4");
}

#[test]
fn a_program_may_print_64_kib_and_no_more() {
    let padded = |length| format!("printf '%-{length}s' \"$RIGHT\"");
    assert!(run_script(&one_case(), &padded(65536)).passed());
    for script in [&padded(65537), "trap '' PIPE; while :; do echo $RIGHT; done"] {
        let failure = failure_of(script);
        assert_eq!(failure.output().len(), 65536);
        let text = failure.to_string();
        assert!(text.ends_with("when it had printed over 64 KiB") && text.len() < 1000, "{text}");
    }
}

#[test]
fn a_large_batch_may_print_more() {
    let cases = random_cases(&terse(), 700);
    let sizes = Mutex::new(Vec::new());
    let report = Runner::new().batch(1000).run_command(cases, |path| {
        let right = output_of(&fs::read_to_string(path).unwrap(), &[]);
        sizes.lock().unwrap().push(right.len());
        fs::write(path, right).unwrap();
        Command::new("cat")
    });
    assert!(report.unwrap().passed());
    assert!(matches!(sizes.into_inner().unwrap()[..], [size] if size > 65536));
}

#[test]
fn a_long_message_keeps_its_start_and_its_end() {
    let failure = failure_of("seq 100000 >&2; exit 1");
    assert!(failure.message().starts_with("1\n2\n") && failure.message().ends_with("\n100000\n"));
    assert!(failure.message().len() < 66_000 && failure.message().matches('…').count() == 1);
    let text = failure_of("seq 20 >&2; exit 1").to_string();
    let shown: Vec<_> = text.split_once("  stderr  ").unwrap().1.lines().map(str::trim).collect();
    assert_eq!(shown, ["1", "2", "3", "4", "… (12 lines left out)", "17", "18", "19", "20"]);
}

#[test]
fn output_may_come_late_or_through_dev_stdout() {
    for script in [
        "(sleep 0.3; echo $RIGHT) &",
        "for n in $RIGHT; do echo $n > /dev/stdout; done",
        "bash -c 'echo $RIGHT > >(sleep 0.1; tee /dev/null)'",
        "echo $RIGHT; sleep 600 &",
    ] {
        let report = run_script(&one_case(), script);
        assert!(report.passed(), "{script}: {report}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_child_that_leaves_the_group_with_the_pipe_does_not_hang_the_run() {
    let failure = failure_of("setsid sleep 600 & echo $! and more");
    let id = failure.output().split(' ').next().unwrap().parse().unwrap();
    assert!(!failure.timed_out());
    kill_process(Pid::from_raw(id).unwrap(), Signal::KILL).unwrap();
}

#[test]
fn three_time_outs_end_the_run_and_its_processes() {
    let runner = Runner::new().time_limit(SHORT_LIMIT);
    let report = run_script_with(&runner, &cases_of(&terse(), 2), "sleep 600 & echo $!; wait");
    assert!(report.ran() == 3 && report.failures().iter().all(Failure::timed_out));
    let text = report.to_string();
    assert!(text.contains("\nThe run was ended after 3 time-outs.\n"));
    assert!(text.contains("   ended  when it timed out, after 1 second\n"), "{text}");
    report.failures().iter().for_each(|failure| assert_process_ends(failure.output()));
}

#[test]
fn a_hang_is_shown_beside_smaller_failures_of_other_kinds() {
    let script = r#"case $(cat "$0") in *local*) sleep 600;; *loop*) exit 1;; esac"#;
    let report =
        run_script_with(&Runner::new().time_limit(SHORT_LIMIT), &cases_of(&terse(), 1), script);
    let text = report.to_string();
    for end in ["with exit status: 0", "when it timed out", "with exit status: 1"] {
        assert!(text.contains(&format!("   ended  {end}")), "{text}");
    }
}

#[test]
fn a_batch_that_crashes_hangs_or_does_not_compile_leads_to_its_case() {
    let mut cases = cases_of(&terse(), 0);
    let at_fault = terse().cases(1).unwrap().find(|case| case.source().contains("loop")).unwrap();
    cases.insert(4, at_fault.clone());
    let runner = Runner::new().batch(100).time_limit(SHORT_LIMIT);
    for mishap in ["kill -9 $$", "sleep 600", "echo syntax error >&2; exit 2"] {
        let script = format!(r#"if grep -q loop "$0"; then {mishap}; fi; echo $RIGHT"#);
        let report = run_script_with(&runner, &cases, &script);
        let failed: Vec<_> = report.failures().iter().map(Failure::case).collect();
        assert_eq!((report.ran(), failed), (6, vec![&at_fault]), "{mishap}");
    }
}

#[test]
fn a_random_program_is_shrunk_by_running_the_command() {
    let report = run_script(&random_cases(&terse(), 5), r#"grep -q loop "$0" || echo $RIGHT"#);
    assert_eq!(report.smallest()[0].case().source(), "try{call{loop{p4}}}catch{p5}\n");
}

#[test]
fn the_time_limit_may_be_endless() {
    assert!(
        run_script_with(&Runner::new().time_limit(Duration::MAX), &one_case(), "echo $RIGHT")
            .passed()
    );
}

#[test]
fn a_child_does_not_outlive_a_command_that_exits() {
    let report = run_script(&cases_of(&terse(), 0), "sleep 600 & echo $!");
    assert_eq!(report.failures().len(), 5);
    assert!(report.failures()[0].to_string().ends_with("exit status: 0"));
    report.failures().iter().for_each(|failure| assert_process_ends(failure.output()));
}

#[test]
fn no_vm_and_no_file_outlives_a_run_that_is_killed() {
    if is_copy() {
        // The pause lets the runner note that the VM has started.
        let script = r#"sleep 600 & sleep 0.2; echo $! > "$TMPDIR/pid"; wait"#;
        panic!("the copy should have been killed: {}", run_script(&one_case(), script));
    }
    for signal in [Signal::INT, Signal::KILL] {
        let folder = tempfile::tempdir().unwrap();
        let mut copy =
            copy_of_this_test().env("TMPDIR", folder.path()).stdout(Stdio::null()).spawn().unwrap();
        let id = || fs::read_to_string(folder.path().join("pid")).unwrap_or_default();
        assert!(eventually(|| id().ends_with('\n')));
        kill_process(Pid::from_child(&copy), signal).unwrap();
        copy.wait().unwrap();
        assert_process_ends(&id());
        assert!(eventually(|| fs::read_dir(folder.path()).unwrap().count() == 1));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn no_signal_handler_is_installed_and_an_ignored_sigchld_is_an_error() {
    if is_copy() {
        let error = run_command(one_case(), |_| Command::new("true")).unwrap_err().to_string();
        return assert!(
            error.starts_with("cannot wait for \"true\": ") && error.contains("SIGCHLD")
        );
    }
    assert!(run_script(&one_case(), "echo $RIGHT").passed());
    let status = fs::read_to_string("/proc/self/status").unwrap();
    let caught = status.lines().find_map(|line| line.strip_prefix("SigCgt:")).unwrap();
    assert_eq!(
        u128::from_str_radix(caught.trim(), 16).unwrap() >> (Signal::CHILD.as_raw() - 1) & 1,
        0
    );

    let copy = copy_of_this_test();
    let mut ignoring = Command::new("bash");
    ignoring
        .args(["-c", r#"trap '' CHLD; exec "$0" "$@""#])
        .arg(copy.get_program())
        .args(copy.get_args());
    assert_passes(ignoring.envs(copy.get_envs().filter_map(|(name, value)| Some((name, value?)))));
}

#[test]
fn a_named_file_has_a_folder_to_itself() {
    let script =
        r#"cd "${0%/Main.java}" && [ "$(ls)" = Main.java ] && touch Main.class && echo $RIGHT"#;
    let report =
        run_script_with(&Runner::new().file_name("Main.java"), &cases_of(&terse(), 0), script);
    assert!(report.passed(), "{report}");
}

#[test]
fn a_file_name_that_is_a_path_is_an_error() {
    for name in ["src/Main.java", r"src\Main.java", "/Main", "..", ".", ""] {
        let error =
            Runner::new().file_name(name).run_command(one_case(), |_| unreachable!()).unwrap_err();
        let start =
            format!("`file_name` is {name:?}, but it must be a file's name with no separator");
        assert!(error.kind() == ErrorKind::InvalidInput && error.to_string().starts_with(&start));
    }
}

#[test]
fn a_file_that_cannot_be_written_is_named() {
    let name = "n".repeat(1000);
    let error =
        Runner::new().file_name(&name).run_command(one_case(), |_| unreachable!()).unwrap_err();
    let start = format!("cannot write {}", env::temp_dir().join("extab-conformance-").display());
    assert!(error.to_string().starts_with(&start) && error.to_string().contains(&name), "{error}");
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
fn one_panic_in_the_callers_closure_ends_the_run_with_that_panic() {
    let (calls, cases) = (AtomicUsize::new(0), cases_of(&terse(), 2));
    let panics_once = |_: &Path| match calls.fetch_add(1, Ordering::Relaxed) {
        // Unlike `panic!`, this takes no time to print a backtrace.
        0 => panic::resume_unwind(Box::new("no command")),
        _ => Command::new("true"),
    };
    let payload = panic::catch_unwind(|| run_command(cases.clone(), panics_once)).unwrap_err();
    assert_eq!(payload.downcast_ref(), Some(&"no command"));
    assert!(calls.into_inner() < cases.len() / 2);
}

#[test]
fn three_floods_end_the_run() {
    let report = run_script(&cases_of(&terse(), 1), "yes");
    assert_eq!(report.ran(), 3);
    let text = report.to_string();
    assert!(text.contains("\nThe run was ended after 3 programs printed too much.\n"), "{text}");
}

#[test]
fn a_batch_that_is_only_slow_is_no_failure() {
    let script = r#"[ $(grep -c call "$0") -lt 5 ] || sleep 600; echo $RIGHT"#;
    let runner = Runner::new().batch(5).time_limit(SHORT_LIMIT);
    let report = run_script_with(&runner, &cases_of(&terse(), 0), script);
    assert!(report.passed(), "{report}");
    assert!(
        report
            .to_string()
            .ends_with("1 batch timed out, but passed in halves, which is no failure.")
    );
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
