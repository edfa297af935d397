//! Writing the list of known failures afresh.

use std::fs;

use extab_conformance::Construct::*;
use extab_conformance::Runner;

use crate::copy::{assert_passes, copy_of_this_test, is_copy, overwriting};
use crate::known::{cases, failing_names, list_of, run_with_bug};
use crate::tree::parse;
use crate::walker::{Bug, From, walk};
use crate::{cases_of, random_cases, terse};

#[test]
fn overwriting_lists_every_failure_unless_the_run_ends_early() {
    if overwriting().is_some() {
        return;
    }
    let old = format!("`print`\n{}\n", failing_names().lines().last().unwrap());
    let (folder, path) = list_of(&old);
    let runner = Runner::new().batch(10).known_failures(&path);

    let report = run_with_bug(runner.clone().max_failures(2));
    assert!(!report.passed() && report.to_string().contains("has not been overwritten"));
    assert!(!runner.run([], |_| unreachable!()).passed());
    assert_eq!(fs::read_to_string(&path).unwrap(), old);

    // The old file is never written to, as a second name for it shows.
    let link = folder.path().join("link");
    fs::hard_link(&path, &link).unwrap();
    let report = run_with_bug(runner);
    assert!(report.passed() && report.to_string().ends_with("known.txt has been overwritten."));
    assert_eq!([&path, &link].map(|it| fs::read_to_string(it).unwrap()), [failing_names(), old]);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);

    let new = folder.path().join("tests/new.txt");
    assert!(run_with_bug(Runner::new().known_failures(&new)).passed());
    assert_eq!(fs::read_to_string(&new).unwrap(), failing_names());
    assert_eq!(fs::metadata(new).unwrap().permissions(), fs::metadata(link).unwrap().permissions());
}

#[test]
fn a_misspelled_request_to_overwrite_is_an_error() {
    if is_copy() {
        panic!("{}", run_with_bug(Runner::new().known_failures("list.txt")));
    }
    let output = copy_of_this_test().env("EXTAB_CONFORMANCE", "1").output().unwrap();
    let message = r#"EXTAB_CONFORMANCE is "1", but its only value is "overwrite""#;
    assert!(String::from_utf8_lossy(&output.stdout).contains(message));
}

#[test]
fn a_vm_that_prints_nothing_gets_no_list() {
    if overwriting().is_some() {
        return;
    }
    for cases in [cases(), random_cases(&terse(), 3)] {
        let (_folder, path) = list_of("`throw`");
        let report = Runner::new().known_failures(&path).run(cases, |_| String::new());
        assert!(!report.passed() && fs::read_to_string(path).unwrap() == "`throw`");
        assert!(report.to_string().contains("overwritten, since the plainest case fails."));
    }
}

#[test]
fn standard_error_says_how_many_names_were_added_and_dropped() {
    if let Some(stderr) = overwriting() {
        let added = failing_names().lines().count() - 1;
        let end = format!("known.txt was overwritten, with {added} names added and 2 dropped\n");
        return assert!(stderr.ends_with(&end), "{stderr}");
    }
    let (_folder, path) = list_of(format!("a\nb\n{}", failing_names().lines().next().unwrap()));
    assert!(run_with_bug(Runner::new().known_failures(path)).passed());
}

#[test]
#[cfg(unix)]
fn a_link_stays_a_link_even_if_its_target_is_missing() {
    if overwriting().is_some() {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    let [first, second, target] =
        ["first", "second", "lists/target"].map(|it| folder.path().join(it));
    std::os::unix::fs::symlink(&second, &first).unwrap();
    std::os::unix::fs::symlink("lists/target", &second).unwrap();
    assert!(run_with_bug(Runner::new().known_failures(&first)).passed());
    assert!(first.is_symlink() && second.is_symlink());
    assert_eq!(fs::read_to_string(target).unwrap(), failing_names());
}

#[test]
fn a_list_that_is_read_only_is_an_error() {
    if overwriting().is_some() {
        return;
    }
    let (_folder, path) = list_of("`throw`");
    let mut permissions = fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    let report = run_with_bug(Runner::new().known_failures(&path));
    let message = format!("known failures to {}: the file is read-only", path.display());
    assert!(!report.passed() && report.to_string().ends_with(&message), "{report}");
    assert_eq!(fs::read_to_string(path).unwrap(), "`throw`");
}

/// The bug shows only in the first case of a program that has a `finally`.
fn fails_once_in_each_process(source: &str) -> String {
    let program = parse(source);
    let first = source.split("\ntry{call").position(|case| case.contains("finally"));
    let printed = (0..program.len()).flat_map(|at| {
        let bug = [Bug::SkipsFinally(Throw, From::Body)];
        walk(&program[at..=at], if Some(at) == first { &bug } else { &[] }).printed
    });
    printed.map(|number| format!("{number} ")).collect()
}

#[test]
fn the_run_after_an_overwrite_passes_even_if_batches_hide_some_failures() {
    let (_folder, new_path) = list_of("");
    let path = std::env::var_os("LIST").map_or(new_path, Into::into);
    let cases = cases_of(&terse(), 2);
    let runner = Runner::new().batch(10).known_failures(&path);
    if !is_copy() {
        let mut copy = copy_of_this_test();
        assert_passes(copy.env("EXTAB_CONFORMANCE", "overwrite").env("LIST", &path));
        let alone = Runner::new().run(cases.clone(), fails_once_in_each_process);
        let listed = fs::read_to_string(&path).unwrap().lines().count();
        assert!((1..alone.failures().len()).contains(&listed), "{listed}");
    }
    let report = runner.run(cases, fails_once_in_each_process);
    assert!(report.passed(), "{report}");
}

#[test]
#[cfg(unix)]
fn floods_do_not_keep_a_list_from_being_written() {
    if overwriting().is_some() {
        return;
    }
    let (_folder, path) = list_of("");
    let script = r#"grep -q -e throw -e return "$0" && yes; echo $RIGHT"#;
    let runner = Runner::new().known_failures(&path);
    assert!(crate::run_command::run_script_with(&runner, &cases_of(&terse(), 0), script).passed());
    assert_eq!(fs::read_to_string(path).unwrap().lines().count(), 4);
}
