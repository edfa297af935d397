//! A VM in this process.

use std::io::{BufRead, BufReader};
use std::process::Stdio;
use std::sync::Mutex;
use std::time::Duration;
use std::{panic, thread};

use extab_conformance::{Runner, run};

use crate::copy::{copy_of_this_test, is_copy};
use crate::walker::output_of;
use crate::{cases_of, right_output, run_with, terse};

#[test]
fn output_is_compared_as_words() {
    let cases = &cases_of(&terse(), 0)[..1];
    let passes = |output: &str| run_with(cases, |_| output.into()).passed();
    for right in ["3 0 4", "3\n0\n4\n", "\r\n 3\t0\r\n4\u{a0}"] {
        assert!(passes(right), "{right:?}");
    }
    for wrong in ["", "3 0", "3 0 4 4", "304", "3 0 04", "3 0 +4", "3.0 0 4", "3 0 4 done"] {
        assert!(!passes(wrong), "{wrong:?}");
    }
}

#[test]
fn a_panic_fails_its_case_and_the_run_goes_on() {
    let cases = cases_of(&terse(), 0);
    let report = run_with(&cases, |case| match case.name() {
        "`throw`" => panic!("no frame {}", case.expected().len()),
        "`return`" => "nil".into(),
        _ => right_output(case),
    });
    let failed: Vec<_> = report.failures().iter().map(|it| (it.case(), it.output())).collect();
    assert_eq!((report.ran(), failed), (5, vec![(&cases[2], ""), (&cases[3], "nil")]));
}

#[test]
fn a_failure_has_the_message_and_the_place_of_its_panic() {
    let cases = &cases_of(&terse(), 0)[2..3];
    let (report, line) = (run_with(cases, |it| panic!("no frame {}", it.expected()[0])), line!());
    let failure = &report.failures()[0];
    let (message, place) = failure.message().split_once("\nat ").unwrap();
    assert!(message == "no frame 3" && place.starts_with(&format!("{}:{line}:", file!())));
    let end = format!("   ended  with a panic\n message  no frame 3\n          at {place}");
    assert!(failure.to_string().ends_with(&end) && !failure.timed_out(), "{failure}");

    // This panic passes no hook, so its place is not that of the one that the VM caught.
    let report = run_with(cases, |_| {
        _ = panic::catch_unwind(|| panic!("caught"));
        panic::resume_unwind(Box::new("resumed"))
    });
    assert_eq!(report.failures()[0].message(), "resumed");
}

#[test]
fn the_users_hook_sees_every_panic_but_those_of_cases() {
    if !is_copy() {
        return assert!(copy_of_this_test().output().unwrap().status.success());
    }
    static SEEN: Mutex<Vec<&str>> = Mutex::new(Vec::new());
    // The second round replaces the runner's hook.
    for _ in 0..2 {
        panic::set_hook(Box::new(|info| {
            SEEN.lock().unwrap().extend(info.payload().downcast_ref::<&str>())
        }));
        let report = run(cases_of(&terse(), 0).into_iter().take(1), |_| {
            _ = thread::spawn(|| panic!("another thread")).join();
            panic!("a case")
        });
        _ = panic::catch_unwind(|| panic!("after the run"));
        let seen = std::mem::take(&mut *SEEN.lock().unwrap());
        assert_eq!(seen, ["another thread", "after the run"]);
        assert!(report.failures()[0].message().starts_with("a case\nat "));
    }
}

#[test]
fn a_run_of_no_cases_does_not_pass() {
    let report = run([], |_| unreachable!());
    assert!(!report.passed() && report.failures().is_empty());
    assert_eq!(
        report.to_string(),
        "No case ran. Check whether a filter leaves them all out, or the range of seeds is empty."
    );
}

/// Runs the simplest cases on a VM that does this instead of the third.
fn run_until(runner: Runner, mishap: fn()) -> ! {
    let cases = cases_of(&terse(), 0);
    let report = runner.run(cases.clone(), |source| {
        if source == cases[2].source() {
            mishap();
        }
        output_of(source, &[])
    });
    panic!("the copy should have ended: {report}");
}

fn last_words_of_copy() -> String {
    let output = copy_of_this_test().output().unwrap();
    assert!(!output.status.success());
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn a_case_that_hangs_is_printed_past_the_capture() {
    if is_copy() {
        let runner = Runner::new().time_limit(Duration::from_millis(500));
        run_until(runner, || thread::sleep(Duration::from_secs(120)));
    }
    let mut copy =
        copy_of_this_test().stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let stderr = BufReader::new(copy.stderr.take().unwrap());
    let lines: Vec<String> = stderr.lines().skip(1).take(2).map(Result::unwrap).collect();
    copy.kill().unwrap();
    copy.wait().unwrap();
    assert_eq!(lines, ["This case has been running for 0.5 seconds: `throw`", "try{call{p3"]);
}

#[test]
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn a_vm_that_exits_with_success_fails_the_process_and_its_case_is_named() {
    if is_copy() {
        run_until(Runner::new(), || std::process::exit(0));
    }
    let start = "\nThe VM called `exit` while it ran this case: `throw`\ntry{call{p3\n";
    assert!(last_words_of_copy().starts_with(start));
}

#[test]
fn a_panic_that_aborts_has_its_case_named() {
    extern "C" fn callback() {
        panic!("in a callback");
    }
    if is_copy() {
        run_until(Runner::new(), || callback());
    }
    let words = last_words_of_copy();
    assert!(words.starts_with("\nThe VM aborted while it ran this case: `throw`\n"), "{words}");
    assert!(words.contains("It had panicked: in a callback\nat "), "{words}");
}
