//! Bad tables do not compile, and say why. `TRYBUILD=overwrite` rewrites the snapshots.

use std::fs;

use crate::scratch;

/// The Rust version whose wording is in `tests/ui/rustc/*.stderr`.
const SNAPSHOTS_MATCH_THIS_RUSTC: bool = rustversion::cfg!(stable(1.95));

#[test]
fn messages_match_their_snapshots() {
    let cases = trybuild::TestCases::new();
    cases.compile_fail("tests/ui/macro/*.rs");
    if SNAPSHOTS_MATCH_THIS_RUSTC {
        cases.compile_fail("tests/ui/rustc/*.rs");
    } else {
        println!(
            "tests/ui/rustc is from another Rust version, so only extab's own words are compared"
        );
    }
}

/// What holds on every version: the same number of errors, on the same lines, in extab's words.
#[test]
fn const_evaluation_marks_the_same_rows_on_any_rustc() {
    let mut cases = 0;
    for file in fs::read_dir("tests/ui/rustc").unwrap() {
        let path = file.unwrap().path();
        if path.extension().is_none_or(|extension| extension != "rs") {
            continue;
        }
        let snapshot = fs::read_to_string(path.with_extension("stderr")).unwrap();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let output = scratch::cargo("check", name, &fs::read_to_string(&path).unwrap());
        let actual = String::from_utf8(output.stderr).unwrap();
        assert!(!output.status.success(), "{name} compiles");
        assert_eq!(marked_lines(&actual), marked_lines(&snapshot), "{name}:\n{actual}");
        for (_, message) in
            snapshot.lines().filter_map(|line| line.split_once("evaluation panicked: "))
        {
            assert!(actual.contains(message), "{name} does not say {message:?}:\n{actual}");
        }
        cases += 1;
    }
    assert!(cases > 0);
}

fn marked_lines(diagnostics: &str) -> Vec<&str> {
    let lines: Vec<&str> = diagnostics.lines().collect();
    let mut marked: Vec<&str> = (lines.windows(2))
        .filter(|pair| pair[0].starts_with("error") && pair[1].contains("--> "))
        .map(|pair| pair[1].rsplit(':').nth(1).unwrap())
        .collect();
    marked.sort_unstable();
    marked
}
