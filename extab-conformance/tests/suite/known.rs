//! The list of known failures.

use std::fs;
use std::path::{Path, PathBuf};

use extab_conformance::Construct::*;
use extab_conformance::{Case, Report, Runner};
use tempfile::TempDir;

use crate::walker::{Bug, From, output_of};
use crate::{cases_of, random_cases, terse};

const BUG: [Bug; 1] = [Bug::SkipsFinally(Throw, From::Body)];

pub fn cases() -> Vec<Case> {
    let language = terse().with(Throw, "THROW<n>");
    [cases_of(&language, 1), random_cases(&language, 20)].concat()
}

pub fn run_with_bug(runner: Runner) -> Report {
    runner.run(cases(), |source| output_of(source, &BUG))
}

pub fn failing_names() -> String {
    let report = run_with_bug(Runner::new());
    let names: String =
        report.failures().iter().map(|it| format!("{}\n", it.case().name())).collect();
    assert!(names.contains("`throw` #2 in") && names.contains("random program"));
    names
}

pub fn list_of(content: impl AsRef<[u8]>) -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("known.txt");
    fs::write(&path, content).unwrap();
    (folder, path)
}

fn report_with(content: impl AsRef<[u8]>) -> Report {
    let (_folder, path) = list_of(content);
    run_with_bug(Runner::new().known_failures(path))
}

#[test]
fn a_listed_case_runs_but_is_neither_a_failure_nor_shrunk() {
    let (names, total) = (failing_names(), cases().len());
    let ((_folder, path), known) = (list_of(&names), names.lines().count());
    for batch in [1, 1000] {
        let mut wrong = Vec::new();
        let runner = Runner::new().batch(batch).max_failures(1).known_failures(&path);
        let report = runner.run(cases(), |source| {
            let output = output_of(source, &BUG);
            wrong.extend((output != output_of(source, &[])).then(|| source.to_owned()));
            output
        });
        assert_eq!((report.passed(), report.ran(), wrong.len()), (true, total, known));
        assert!(wrong.iter().all(|source| cases().iter().any(|case| case.source() == source)));
        let summary =
            format!("{} cases ran correctly, and {known} failed as listed.", total - known);
        assert_eq!(report.to_string(), summary);
    }
}

#[test]
fn a_failure_that_is_not_listed_is_reported() {
    let names = failing_names();
    let (first, rest) = names.split_once('\n').unwrap();
    let report = report_with(rest);
    assert_eq!(report.failures().iter().map(|it| it.case().name()).collect::<Vec<_>>(), [first]);
}

#[test]
fn a_listed_case_that_passes_or_does_not_exist_is_named() {
    let (_folder, path) =
        list_of(failing_names() + "random program 100\n`print`\nrandom program 20\n");
    let report = run_with_bug(Runner::new().known_failures(&path));
    let expected = format!(
        "{} is out of date. Edit it, or run with EXTAB_CONFORMANCE=overwrite.

Known failures that now pass (1):
- `print`

Known failures that are not among the cases (2):
- random program 20
- random program 100",
        path.display()
    );
    assert!(!report.passed() && report.failures().is_empty());
    assert_eq!(report.to_string().split_once('\n').unwrap().1, expected);
}

#[test]
fn a_run_that_ends_early_misses_no_listed_case() {
    let (_folder, path) = list_of("random program 19");
    let text = run_with_bug(Runner::new().known_failures(path).max_failures(1)).to_string();
    assert!(text.contains("ended after 1 failure") && !text.contains("out of date"), "{text}");
}

#[test]
fn a_long_list_of_stale_names_leaves_room_for_the_failures() {
    let text =
        report_with((100..400).map(|it| format!("random program {it}\n")).collect::<String>());
    let text = text.to_string();
    assert!(text.lines().count() <= 120 && text.contains("\nexpected  ") && text.contains(" more"));
}

#[test]
fn a_file_as_people_save_it_is_the_same_list() {
    let names = failing_names();
    for content in [
        format!("\u{feff}{names}"),
        format!("\u{feff}# Known bugs\n#12 in the tracker\n\n{names}  # the end"),
        names.replace('\n', "\r\n"),
        names.replace('\n', "\r"),
        names.replace('\n', " \t\n\n  "),
        names.replace('\n', " # a comment\n"),
        names.trim_end().into(),
        names.repeat(2),
    ] {
        let report = report_with(&content);
        assert!(report.passed(), "{content:?}\n{report}");
    }
}

#[test]
fn a_missing_file_is_an_empty_list() {
    let runner = Runner::new().known_failures("no/such/list.txt");
    assert!(runner.run(cases(), |source| output_of(source, &[])).passed());
    assert!(!Path::new("no").exists());
}

#[test]
fn a_list_that_cannot_be_read_is_an_error() {
    let utf_16: Vec<u8> = "`print`".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (content, line) in [(&b"`print`\n\xff\n"[..], 2), (&utf_16, 1)] {
        let (_folder, path) = list_of(content);
        let runner = Runner::new().known_failures(&path);
        let message = format!(
            "cannot read the known failures in {}: line {line} is not text in UTF-8",
            path.display()
        );
        assert_eq!(
            runner.run_command(cases(), |_| unreachable!()).unwrap_err().to_string(),
            message
        );
        assert_eq!(run_with_bug(runner).to_string(), format!("The run failed: {message}"));
    }
    let report = run_with_bug(Runner::new().known_failures("tests"));
    assert!(
        !report.passed()
            && report.to_string().contains("cannot read the known failures in tests: ")
    );
}

#[test]
fn no_list_excuses_a_vm_that_prints_nothing() {
    for cases in [cases(), random_cases(&terse(), 3)] {
        let names: String = cases.iter().map(|case| format!("{}\n", case.name())).collect();
        let (_folder, path) = list_of(names);
        let report = Runner::new().known_failures(path).run(cases, |_| String::new());
        assert!(!report.passed() && report.smallest()[0].case().name() == "`print`");
        let text = report.to_string();
        assert!(
            text.contains("cannot excuse the plainest case") && !text.contains("Known"),
            "{text}"
        );
    }
}

#[test]
fn a_run_may_have_nothing_but_known_failures() {
    let (_folder, path) = list_of(failing_names());
    let failing = run_with_bug(Runner::new())
        .failures()
        .iter()
        .map(|it| it.case().clone())
        .collect::<Vec<_>>();
    let report = Runner::new().known_failures(path).run(failing.clone(), |it| output_of(it, &BUG));
    assert_eq!((report.passed(), report.ran()), (true, failing.len()));
}
