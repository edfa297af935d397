//! A VM in this process.

use std::hint::black_box;
use std::io::{BufRead, BufReader};
use std::process::Stdio;
use std::sync::Mutex;
use std::time::Duration;
use std::{panic, thread};

use extab_conformance::{Runner, run};

use crate::copy::{assert_passes, copy_of_this_test, is_copy};
use crate::walker::output_of;
use crate::{cases_of, random_cases, right_output, run_with, terse};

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
        return drop(assert_passes(&mut copy_of_this_test()));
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

#[test]
#[cfg(debug_assertions)]
fn a_failed_check_of_unsafe_code_has_its_message_its_place_and_its_case_shown() {
    if is_copy() {
        // SAFETY: with debug assertions, this aborts before it reads anything.
        run_until(Runner::new(), || _ = black_box(unsafe { [1].get_unchecked(black_box(1)) }));
    }
    let words = last_words_of_copy();
    assert!(words.starts_with("\nThe VM aborted while it ran this case: `throw`\n"), "{words}");
    let (_, panic) = words.split_once("the panic that aborted: unsafe precondition").expect(&words);
    assert!(panic.contains("\nat "), "{words}");
}

#[test]
fn both_panics_are_shown_if_a_destructor_panics_while_the_vm_unwinds() {
    struct Frame;
    impl Drop for Frame {
        fn drop(&mut self) {
            panic!("second");
        }
    }
    if is_copy() {
        run_until(Runner::new(), || {
            let _frame = Frame;
            panic!("first")
        });
    }
    let words = last_words_of_copy();
    assert!(words.contains("panicked: first\nat ") && words.contains("panicked: second\nat "));
}

#[test]
fn an_abort_on_a_thread_of_the_vm_has_its_case_named() {
    extern "C" fn callback() {
        panic!("in a callback");
    }
    if is_copy() {
        run_until(Runner::new(), || _ = thread::spawn(|| callback()).join());
    }
    let words = last_words_of_copy();
    assert!(words.contains("aborted while the VM ran this case: `throw`\n"), "{words}");
}

#[test]
fn the_words_of_a_panic_do_not_make_it_an_abort() {
    if !is_copy() {
        return assert_eq!(assert_passes(&mut copy_of_this_test()), "");
    }
    let report = run(cases_of(&terse(), 0), |_| panic!("panic in a native function"));
    assert!(report.failures()[0].message().starts_with("panic in a native function\nat "));
}

#[test]
fn a_hang_in_shrinking_does_not_lose_the_report() {
    if is_copy() {
        let cases = random_cases(&terse(), 3);
        let runner = Runner::new().time_limit(Duration::from_millis(500));
        _ = runner.run(cases.clone(), |source| {
            if cases.iter().all(|case| case.source() != source) {
                // The notice is written long before this.
                thread::sleep(Duration::from_secs(120));
            }
            "wrong".into()
        });
    }
    let mut copy =
        copy_of_this_test().stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let lines = BufReader::new(copy.stderr.take().unwrap()).lines().map(Result::unwrap);
    let notice: Vec<String> = lines.take_while(|line| line != " printed  wrong").collect();
    copy.kill().unwrap();
    copy.wait().unwrap();
    let has_line = |start: &str| notice.iter().any(|line| line.starts_with(start));
    assert!(has_line("This is a shrunk form of that case"), "{notice:#?}");
    assert!(has_line("Before that, 3 of 3 cases ran wrongly."), "{notice:#?}");
}

#[test]
fn a_failure_keeps_little_more_than_its_source_and_its_output() {
    for cases in [cases_of(&terse(), 2), random_cases(&terse(), 1000)] {
        let count = cases.len();
        let sources: usize = cases.iter().map(|case| case.source().len()).sum();
        let again = terse().cases(2).unwrap().chain(terse().random_cases(0..1000).unwrap());
        let mut report = None;
        let heap = allocation_counter::measure(|| {
            let cases = again.skip_while(|case| case.name() != cases[0].name()).take(count);
            report = Some(run(cases, |_| String::new()));
        });
        assert_eq!(report.unwrap().failures().len(), count);
        assert!(heap.bytes_current < (2 * sources + 400 * count) as i64, "{heap:?}");
    }
}

mod large {
    use super::*;

    #[test]
    #[ignore = "waits for twenty seconds"]
    fn a_long_run_writes_its_progress_and_once_its_first_failure_past_the_capture() {
        if is_copy() {
            let mut pauses = [0, 0, 25].into_iter();
            let report = Runner::new().time_limit(Duration::MAX).run(cases_of(&terse(), 0), |_| {
                thread::sleep(Duration::from_secs(pauses.next().unwrap_or(0)));
                String::new()
            });
            return assert!(!report.passed());
        }
        let stderr = assert_passes(copy_of_this_test().arg("--ignored"));
        let lines: Vec<&str> = stderr.lines().filter(|it| it.starts_with(['e', 'T'])).collect();
        let progress = "extab-conformance: 2 cases run and 2 failed so far";
        assert_eq!(
            lines[..4],
            [progress, "The first failure is `print`", "expected  3 0 4", progress]
        );
    }
}
