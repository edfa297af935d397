//! Bad tables do not compile, and say why. `TRYBUILD=overwrite` rewrites the snapshots.

use std::collections::BTreeMap;
use std::fs;

use crate::scratch;

/// The Rust version whose wording is in `tests/ui/rustc/*.stderr`.
const SNAPSHOTS_MATCH_THIS_RUSTC: bool = rustversion::cfg!(stable(1.95));

#[test]
fn messages_of_the_macros_match_their_snapshots() {
    trybuild::TestCases::new().compile_fail("tests/ui/macro/*.rs");
}

/// `.ci/run oldest` takes the second branch.
#[test]
fn messages_of_rustc_match_their_snapshots() {
    if SNAPSHOTS_MATCH_THIS_RUSTC {
        trybuild::TestCases::new().compile_fail("tests/ui/rustc/*.rs");
    } else {
        println!(
            "tests/ui/rustc is from another Rust version, so only extab's own words are compared"
        );
        compare_marked_lines_and_own_messages();
    }
}

/// What holds on every version: the same number of errors, on the same lines, in extab's words.
fn compare_marked_lines_and_own_messages() {
    let mut cases = 0;
    for file in fs::read_dir("tests/ui/rustc").unwrap() {
        let path = file.unwrap().path();
        if path.extension().is_none_or(|extension| extension != "rs") {
            continue;
        }
        let snapshot = fs::read_to_string(path.with_extension("stderr")).unwrap();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let support = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/support").replace('\\', "/");
        let source = fs::read_to_string(&path).unwrap().replace("../../support", &support);
        let output = scratch::cargo("check", name, &source);
        let actual = String::from_utf8(output.stderr).unwrap();
        assert!(!output.status.success(), "{name} compiles");
        assert_eq!(marked_lines(&actual), marked_lines(&snapshot), "{name}:\n{actual}");
        assert_eq!(messages_by_line(&actual), messages_by_line(&snapshot), "{name}");
        cases += 1;
    }
    assert!(cases > 0);
}

/// The first message of a const panic that marks each line, without the indentation that rustc adds.
pub fn messages_by_line(diagnostics: &str) -> BTreeMap<usize, String> {
    let mut messages = BTreeMap::new();
    for error in format!("\n{diagnostics}").split("\nerror").skip(1) {
        let (Some(message), Some((_, place))) =
            (from_panic_message(error), error.split_once("--> "))
        else {
            continue;
        };
        let later = message.lines().skip(1).map(|line| line.trim_start_matches([' ', '|']));
        let later =
            later.take_while(|line| line.starts_with("note: ") || line.starts_with("help: "));
        let lines: Vec<&str> = message.lines().take(1).chain(later).collect();
        let line = place.lines().next().unwrap().rsplit(':').nth(1).unwrap().parse().unwrap();
        messages.entry(line).or_insert(lines.join("\n  "));
    }
    messages
}

/// Older compilers put the message under the code, and newer ones above it. Rust 1.85 quotes it.
fn from_panic_message(error: &str) -> Option<&str> {
    match error.split_once("panicked at '") {
        Some((_, quoted)) => Some(quoted.rsplit_once("', ")?.0),
        None => Some(error.split_once("panicked: ")?.1),
    }
}

pub fn marked_lines(diagnostics: &str) -> Vec<&str> {
    let mut lines = diagnostics.lines();
    let mut marked = Vec::new();
    while lines.any(|line| line.starts_with("error")) {
        // A message may have several lines, and some errors have no place.
        let place = lines
            .clone()
            .take_while(|line| line.starts_with(' '))
            .find(|line| line.contains("--> "));
        marked.extend(place.map(|place| place.rsplit(':').nth(1).unwrap()));
    }
    marked.sort_unstable();
    marked
}

#[test]
fn the_2015_edition_gets_the_same_messages() {
    let source = "extern crate extab;
        const END: u8 = 4;
        static LITERAL: extab::Table = extab::exception_table! { 8..4 => 9, 0..2 => };
        static NAMED: extab::Table = extab::exception_table! { #![code_len = END] 8..END => 9 };
        static PACKED: extab::Table = extab::exception_table! { packed = [0x80] };
        static CLAUSES: extab::CatchTable<u8> = extab::catch_table! { 4..END => 9 for 0 };
        extab::assemble!(static P: extab::Program<u8> = { try { ..[1] } => OUT [0], pub OUT: };);
        fn main() {}";
    let [old, new] = ["2015", "2024"].map(|edition| {
        let package = scratch::Package::new("edition", edition, "", source);
        String::from_utf8(package.cargo("check").output().unwrap().stderr).unwrap()
    });
    assert!(new.contains("due to 6 previous errors"), "{new}");
    assert_eq!(old, new);
}

#[test]
fn a_constant_limit_marks_the_rows_of_a_long_table_that_pass_it() {
    let row = |i| match i {
        7 => format!("{i}..={i} => 900,\n"),
        200 => format!("{i}..={i} => {i} lasti,\n"),
        300 => format!("{i}..={i} => {i} [1],\n"),
        _ => format!("{i}..={i} => {i},\n"),
    };
    let rows: String = (0..502).map(row).collect();
    let source = format!(
        "const ONE: usize = 1; fn main() {{ extab::exception_table! {{ #![code_len = 500 * ONE] #![stack_size = ONE]\n{rows}}}; }}"
    );
    let errors = String::from_utf8(scratch::cargo("check", "limited", &source).stderr).unwrap();
    assert_eq!(marked_lines(&errors), ["202", "302", "502", "503", "9"]);
}
