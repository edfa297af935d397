//! The suite on real VMs: some that are right, and some of Debian 12's that have known bugs.

mod server;

use std::process::Command;

use extab_conformance::Construct::*;
use extab_conformance::{Language, Report, run_command};
use server::{NODE, PYTHON, run_on};

include!("generators.rs");

const PAGE: &str = include_str!("../../../docs/conformance.md");

fn run_program(program: &str, language: Language, depth: u32) -> Report {
    let command = |path: &_| {
        let mut command = Command::new(program);
        command.arg(path);
        command
    };
    run_command(language.cases(depth).unwrap(), command).unwrap()
}

fn assert_passes(report: Report, count: usize) {
    assert!(report.passed(), "{report}");
    assert_eq!(report.ran(), count);
}

/// The report must show this case in full, and the page must have the report's counts.
fn assert_finds(report: &Report, name: &str) {
    let text = report.to_string();
    assert!(text.contains(&format!("\n\n{name}\n    ")), "{text}");
    let (counts, _) = text.split_once(" cases ran wrongly").unwrap();
    assert!(PAGE.contains(&format!("| {counts} |")), "{counts}");
}

#[test]
fn the_recipe_for_generators_is_the_one_on_the_page() {
    let [page, recipe] = [PAGE, include_str!("generators.rs")].map(|it| it.replace("\r\n", "\n"));
    assert!(page.contains(&format!("```rust\n{recipe}```")));
}

#[test]
#[ignore = "needs Node"]
fn node_passes() {
    assert_passes(run_on(NODE, Language::javascript(), 3), 38_504);
    assert_passes(run_on(NODE, javascript_generators(), 2), 3_152);
    assert_passes(run_program("node", Language::javascript(), 0), 6);
}

#[test]
#[ignore = "needs CPython"]
fn cpython_passes() {
    assert_passes(run_on(PYTHON, Language::python(), 3), 46_239);
    assert_passes(run_on(PYTHON, python_generators(), 2), 3_544);
    assert_passes(run_program("python3", Language::python(), 0), 6);
}

#[test]
#[ignore = "needs Ruby"]
fn ruby_passes() {
    assert_passes(run_program("ruby", Language::ruby(), 1), 117);
}

#[test]
#[ignore = "needs Duktape 2.7.0"]
fn duktape_gets_the_report_on_the_page() {
    let report = run_program("duk", Language::javascript(), 2);
    let name = "`return` in the body of `try`-`catch`-`finally`, with a throw in the `finally`";
    assert_finds(&report, name);
    assert!(PAGE.contains(&format!("```text\n{report}\n```")), "{report}");
}

#[test]
#[ignore = "needs MuJS 1.3.2"]
fn mujs_ends_a_loop_on_a_continue_in_a_finally() {
    let name = "`continue` in the `finally` of `try`-`finally` (reached by `throw`) in a loop";
    assert_finds(&run_program("mujs", Language::javascript(), 2), name);
}

#[test]
#[ignore = "needs mruby 3.1.0"]
fn mruby_leaves_the_function_on_a_next_in_a_begin() {
    let name = "`continue` in the body of `try`-`catch` in a loop";
    assert_finds(&run_program("mruby", Language::ruby(), 2), name);
}

#[test]
#[ignore = "needs Duktape 2.7.0"]
fn the_example_prints_the_report_and_fails_if_the_vm_does() {
    let example = |words: &str| {
        let mut cargo = Command::new(env!("CARGO"));
        let output =
            cargo.args("run -q --example try --".split(' ').chain(words.split(' '))).output();
        let output = output.unwrap();
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        (output.status.code().unwrap(), text.lines().next().unwrap().to_owned())
    };
    for (words, status, first_line) in [
        ("--depth 0 javascript duk", 0, "6 cases ran correctly."),
        (
            "javascript --depth 1 duk --no-heap-destroy",
            1,
            "2 of 104 cases ran wrongly. This is the smallest.",
        ),
        ("--depth two javascript duk", 2, "error: `two` is not a depth"),
        ("--deep javascript duk", 2, "error: cannot use `--deep` like that"),
        ("lua lua", 2, "error: `lua` is not a ready-made language; use javascript, python or ruby"),
        ("javascript", 2, "error: give a language and a command"),
    ] {
        assert_eq!(example(words), (status, first_line.into()));
    }
}
