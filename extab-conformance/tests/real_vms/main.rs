//! The suite on real VMs: some that are right, and some of Debian 12's that have known bugs.

mod languages;

use std::process::Command;
use std::time::Duration;
use std::{fs, thread};

use extab_conformance::Construct::*;
use extab_conformance::{Case, Failure, Language, Report, Runner};

include!("generators.rs");
include!("java.rs");

const PAGE: &str = include_str!("../../../docs/conformance.md");

/// The nests up to this depth, and then so many random programs.
fn cases(language: &Language, depth: u32, random: u64) -> impl Iterator<Item = Case> + use<> {
    language.cases(depth).unwrap().chain(language.random_cases(0..random).unwrap())
}

/// In `command`, `{}` stands for the program's path. The tests share the cores, so the limit is generous.
fn run_on(command: &str, batch: usize, cases: impl Iterator<Item = Case>) -> Report {
    let runner = Runner::new().batch(batch).time_limit(Duration::from_secs(120));
    let report = runner.run_command(cases, |path| {
        let mut words =
            command.split(' ').map(|word| if word == "{}" { path } else { word.as_ref() });
        let mut command = Command::new(words.next().unwrap());
        command.args(words);
        command
    });
    report.unwrap()
}

fn assert_passes(report: Report, count: usize) {
    assert!(report.passed(), "{report}");
    assert_eq!(report.ran(), count);
}

/// The report must show these cases in full, and the page must have the report's counts.
fn assert_finds(report: &Report, names: &[&str]) {
    let text = report.to_string();
    for name in names {
        assert!(text.contains(&format!("\n\n{name}\n    ")), "{text}");
    }
    let (counts, _) = text.split_once(" cases ran wrongly").unwrap();
    assert!(PAGE.contains(&format!("| {counts} |")), "{counts}");
}

/// Runs depth 2, and then the same with batches, in which the same cases must fail.
fn with_and_without_batches(command: &str) -> Report {
    let [alone, batched] =
        [1, 100].map(|it| run_on(command, it, cases(&Language::javascript(), 2, 0)));
    let [failed, failed_in_batches] = [&alone, &batched]
        .map(|it| (it.ran(), Vec::from_iter(it.failures().iter().map(Failure::case))));
    assert!(failed == failed_in_batches, "{batched}");
    alone
}

#[test]
fn the_recipes_are_the_ones_on_the_page() {
    let page = PAGE.replace("\r\n", "\n");
    for recipe in [include_str!("generators.rs"), include_str!("java.rs")] {
        let lines = recipe.lines().filter(|line| !line.starts_with("#[ignore"));
        assert!(page.contains(&format!("\n{}\n```", lines.collect::<Vec<_>>().join("\n"))));
    }
}

#[test]
#[ignore = "needs Node"]
fn node_passes() {
    assert_passes(run_on("node {}", 200, cases(&Language::javascript(), 3, 20_000)), 58_504);
    assert_passes(run_on("node {}", 200, cases(&javascript_generators(), 2, 2000)), 5_152);
}

#[test]
#[ignore = "needs Node"]
fn node_passes_in_colour_and_with_a_global_print() {
    let simplest = || cases(&Language::javascript(), 0, 0);
    assert_passes(run_on("env FORCE_COLOR=1 node {}", 1, simplest()), 6);

    let prelude = tempfile::Builder::new().suffix(".js").tempfile().unwrap();
    fs::write(&prelude, "print = n => process.stdout.write(n + ' '); console.log = null;").unwrap();
    assert_passes(run_on(&format!("node -r {} {{}}", prelude.path().display()), 1, simplest()), 6);
}

#[test]
#[ignore = "needs CPython"]
fn cpython_passes() {
    assert_passes(run_on("python3 {}", 200, cases(&Language::python(), 3, 20_000)), 66_239);
    assert_passes(run_on("python3 {}", 200, cases(&python_generators(), 2, 2000)), 5_544);
}

#[test]
#[ignore = "needs PHP and Lua 5.4"]
fn php_and_lua_pass_with_what_they_forbid() {
    assert_passes(run_on("php {}", 200, cases(&languages::php(), 3, 20_000)), 46_819);
    assert_passes(run_on("lua5.4 {}", 200, cases(&languages::lua(), 3, 20_000)), 22_518);
}

#[test]
#[ignore = "needs Ruby"]
fn ruby_passes() {
    assert_passes(run_on("ruby {}", 50, cases(&Language::ruby(), 1, 0)), 117);
}

#[test]
#[ignore = "needs Node, CPython, Ruby and a JDK"]
fn correct_vms_pass_with_each_template_that_the_page_suggests() {
    let (_, section) = PAGE.split_once("## Templates worth adding").unwrap();
    let rows = section.lines().skip_while(|line| !line.starts_with("| `"));
    let mut tested = 0;
    for row in rows.take_while(|line| line.starts_with("| `")) {
        let cells: Vec<_> = row.split('|').map(|cell| cell.trim().trim_matches('`')).collect();
        let mut constructs = [Throw, TryFinally, Local, Resource].into_iter();
        let construct = constructs.find(|it| format!("{it:?}") == cells[1]).unwrap();
        let (language, command, depth, random) = match cells[3] {
            "JavaScript" => (Language::javascript(), "node {}", 2, 500),
            "Python" => (Language::python(), "python3 {}", 2, 500),
            "Java" => (java(), "java --source 17 {}", 1, 50),
            "Ruby" => (Language::ruby(), "ruby {}", 1, 0),
            other => panic!("no VM for {other}"),
        };
        let report =
            run_on(command, 200, cases(&language.with(construct, cells[2]), depth, random));
        assert!(report.passed(), "{row}\n{report}");
        tested += 1;
    }
    assert_eq!(tested, 8);
}

#[test]
#[ignore = "needs Duktape 2.7.0"]
fn duktape_gets_the_report_on_the_page() {
    let report = with_and_without_batches("duk {}");
    let name = "`return` in the body of `try`-`catch`-`finally`, with a throw in the `finally`";
    assert_finds(&report, &[name]);
    assert!(PAGE.contains(&format!("```text\n{report}\n```")), "{report}");
}

#[test]
#[ignore = "needs MuJS 1.3.2"]
fn mujs_ends_a_loop_on_a_continue_in_a_finally() {
    let name = "`continue` in the `finally` of `try`-`finally` (reached by `throw`) in a loop";
    assert_finds(&with_and_without_batches("mujs {}"), &[name]);
}

#[test]
#[ignore = "needs mruby 3.1.0"]
fn mruby_leaves_the_function_on_a_next_in_a_begin() {
    let name = "`continue` in the body of `try`-`catch`-`finally` in a loop";
    assert_finds(&run_on("mruby {}", 1, cases(&Language::ruby(), 2, 0)), &[name]);
}

#[test]
#[ignore = "needs BeanShell 2.0b4"]
fn each_of_beanshells_three_bugs_is_shown() {
    let names = [
        "`return` in the body of `try`-`finally`",
        "`throw` in the body of `try`-`catch`-`finally`, with a throw in the `catch`",
        "`return` in the `finally` of `try`-`finally` (reached by `throw`)",
    ];
    assert_finds(&run_on("bsh {}", 1, cases(&languages::beanshell(), 1, 0)), &names);
}

#[test]
#[ignore = "needs Rhino 1.7.14"]
fn rhino_runs_a_finally_twice() {
    let name = "`return` in the body of `try`-`catch`-`finally`, with a throw in the `finally`";
    assert_finds(&run_on("rhino {}", 20, cases(&Language::javascript(), 1, 0)), &[name]);
}

#[test]
#[ignore = "needs Janino 2.7.0"]
fn janino_emits_bad_code_for_a_return_in_a_finally() {
    let command = "java -cp /usr/share/java/janino.jar:/usr/share/java/commons-compiler.jar \
                   org.codehaus.janino.SimpleCompiler {} Main";
    let report = run_on(command, 1, cases(&languages::janino(), 1, 0));
    assert_finds(&report, &["`return` in the `finally` of `try`-`finally`"]);
    assert!(report.smallest()[0].message().contains("VerifyError"));
}

#[test]
#[ignore = "needs Perl 5.36"]
fn perl_ends_when_a_finally_catches_a_throw() {
    let name = "`throw` in the body of `try`-`catch` in the `finally` of `try`-`catch`-`finally`";
    assert_finds(&run_on("perl {}", 100, cases(&languages::perl(), 2, 0)), &[name]);
}

#[test]
#[ignore = "needs PHP 8.2 with OPcache"]
fn the_optimiser_of_php_crashes_on_a_random_program() {
    let command = "php -d opcache.enable_cli=1 -d opcache.file_update_protection=0 {}";
    let report = run_on(command, 1, languages::php().random_cases(1388..1389).unwrap());
    assert!(report.to_string().contains("SIGSEGV"), "{report}");
}

#[test]
#[ignore = "waits for twenty seconds"]
fn a_long_run_writes_its_progress_past_the_capture() {
    if std::env::var_os("IS_COPY").is_some() {
        let mut pauses = [0, 0, 22].into_iter();
        let report = Runner::new().time_limit(Duration::MAX).run(cases(&java(), 0, 0), |_| {
            thread::sleep(Duration::from_secs(pauses.next().unwrap_or(0)));
            String::new()
        });
        return assert!(!report.passed());
    }
    let mut copy = Command::new(std::env::current_exe().unwrap());
    copy.args(["--ignored", "--exact", thread::current().name().unwrap()]).env("IS_COPY", "1");
    let stderr = String::from_utf8(copy.output().unwrap().stderr).unwrap();
    let lines: Vec<&str> = stderr.lines().filter(|it| it.starts_with(['e', 'T'])).collect();
    let progress = "extab-conformance: 2 cases run and 2 failed so far";
    assert_eq!(lines, [progress, "The first failure is `print`", "expected  3 0 4", progress]);
}

#[test]
#[ignore = "needs Duktape 2.7.0 and CPython"]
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
            "2 of 104 cases ran wrongly. This is the smallest failure.",
        ),
        ("--depth 0 --random 2 --batch 4 python python3", 0, "8 cases ran correctly."),
        ("--batch 0 javascript duk", 2, "error: `batch` is 0, but a batch needs at least 1 case"),
        ("--random all javascript duk", 2, "error: `all` is not a number of programs"),
        ("--depth two javascript duk", 2, "error: `two` is not a depth"),
        ("--deep javascript duk", 2, "error: cannot use `--deep` like that"),
        ("lua lua", 2, "error: `lua` is not a ready-made language; use javascript, python or ruby"),
        ("javascript", 2, "error: give a language and a command"),
    ] {
        assert_eq!(example(words), (status, first_line.into()));
    }
}
