//! The options that stand in for standard error and the environment: `watch` and `overwrite`.

use std::fs;
use std::ops::ControlFlow::{Break, Continue};
use std::sync::{Arc, Mutex};

use extab_conformance::{Progress, Runner};

use crate::known::{failing_names, list_of, run_with_bug};
use crate::terse;
use crate::walker::{Bug, From, output_of};

fn with_bug(source: &str) -> String {
    output_of(source, &[Bug::SkipsFinally(extab_conformance::Construct::Throw, From::Body)])
}

fn stopping_when(is_enough: fn(&Progress) -> bool) -> Runner {
    Runner::new().watch(move |now| if is_enough(now) { Break(()) } else { Continue(()) })
}

#[test]
fn the_watcher_is_told_once_the_cases_are_over() {
    let last = Arc::new(Mutex::new(None));
    let seen = Arc::clone(&last);
    let report = run_with_bug(Runner::new().watch(move |now| {
        if now.is_shrinking() {
            *seen.lock().unwrap() = Some(now.clone());
        }
        Continue(())
    }));
    let last = last.lock().unwrap().take().unwrap();
    assert_eq!((last.ran(), last.failed()), (report.ran(), report.failures().len()));
    assert_eq!(last.first_failure().unwrap().case(), report.failures()[0].case());
}

#[test]
fn the_first_break_ends_the_cases_and_the_second_ends_the_shrinking() {
    let is_shrunk = |runner: Runner| {
        let report = runner.run(terse().random_cases(0..u64::MAX).unwrap(), with_bug);
        let text = report.to_string();
        assert!(!report.passed() && text.contains("\nThe run was stopped early.\n"));
        text.contains("  shrunk  from ")
    };
    assert!(is_shrunk(stopping_when(|now| now.failed() > 0 && !now.is_shrinking())));
    assert!(!is_shrunk(stopping_when(|now| now.failed() > 0)));
}

#[test]
fn a_run_that_is_stopped_may_pass_but_leaves_its_list_alone() {
    let (_folder, path) = list_of("`throw`");
    let runner = stopping_when(|now| now.ran() > 0).known_failures(&path).overwrite();
    let report = runner.run(terse().random_cases(0..u64::MAX).unwrap(), |it| output_of(it, &[]));
    assert!(report.passed() && report.to_string().contains("has not been overwritten"));
    assert_eq!(fs::read_to_string(path).unwrap(), "`throw`");
}

#[test]
#[cfg(unix)]
fn stopping_kills_a_command_and_does_not_blame_it() {
    let runner = stopping_when(|_| true).time_limit(std::time::Duration::MAX);
    let report =
        crate::run_command::run_script_with(&runner, &crate::cases_of(&terse(), 0), "sleep 6000");
    assert!(!report.passed() && report.failures().is_empty());
    assert_eq!(report.to_string(), "The run was stopped before any case had ended.");
}

#[test]
fn overwrite_writes_the_list_and_needs_one() {
    let (_folder, path) = list_of("");
    assert!(run_with_bug(Runner::new().known_failures(&path).overwrite()).passed());
    assert_eq!(fs::read_to_string(path).unwrap(), failing_names());
    assert!(run_with_bug(Runner::new().overwrite()).to_string().contains("needs a list to write"));
}
