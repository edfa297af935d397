//! A VM in this process.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{env, thread};

use extab_conformance::run;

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

    let text = run_with(&cases[2..3], |case| panic!("no frame {}", case.expected()[0])).to_string();
    assert!(text.ends_with("   ended  with a panic\n message  no frame 3"), "{text}");
    assert!(run_with(&cases, |_| panic!("plain")).to_string().ends_with(" message  plain"));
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

/// The test starts itself again, with its output captured, and that copy hangs.
#[test]
fn a_case_that_hangs_is_printed_past_the_capture() {
    const IS_COPY: &str = "EXTAB_CONFORMANCE_HANG";
    if env::var_os(IS_COPY).is_some() {
        let report = run_with(&cases_of(&terse(), 0), |case| {
            if case.name() == "`throw`" {
                thread::sleep(Duration::from_secs(120));
            }
            right_output(case)
        });
        panic!("the copy should have been killed: {report}");
    }
    let mut copy = Command::new(env::current_exe().unwrap())
        .args(["--exact", "run::a_case_that_hangs_is_printed_past_the_capture"])
        .env(IS_COPY, "1")
        .env_remove("RUST_TEST_NOCAPTURE")
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let stderr = BufReader::new(copy.stderr.take().unwrap());
    let lines: Vec<String> = stderr.lines().skip(1).take(2).map(Result::unwrap).collect();
    copy.kill().unwrap();
    copy.wait().unwrap();
    assert_eq!(lines, ["This case has been running for 10 seconds: `throw`", "try{call{p3"]);
}
