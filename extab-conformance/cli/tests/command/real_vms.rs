//! The suite on real VMs: some that are right, and some that have known bugs.

use std::path::Path;
use std::process::Command;
use std::time::Duration;

use extab_conformance::Construct::*;
use extab_conformance::Runner;

use crate::files::built_in;
use crate::{COMMAND, Folder, PAGE, Ran, block_on_page};

/// The tests may share the machine, so the limit is generous.
fn run(words: &str) -> Ran {
    Folder::new().run(&format!("run --time-limit 300 {words}"), &[])
}

fn assert_passes(words: &str, count: &str) {
    let ran = run(words).expect(0, &[]);
    assert!(ran.stdout.starts_with(&format!("{count} cases ran correctly.")), "{}", ran.stdout);
}

const MANY: &str = "--depth 3 --random 20000 --stateful 20000 --batch 200";

/// The cells of each row of the page's table that comes after this heading.
fn rows_under(heading: &str) -> Vec<Vec<&'static str>> {
    let (_, section) = PAGE.split_once(heading).unwrap();
    let table = section
        .lines()
        .skip_while(|line| !line.starts_with('|'))
        .take_while(|line| line.starts_with('|'));
    table
        .skip(2)
        .map(|row| row.split('|').skip(1).map(|it| it.trim().trim_matches('`')).collect())
        .collect()
}

fn first_word(vm: &str) -> String {
    vm.split(' ').next().unwrap().to_lowercase()
}

fn repeat(vm: &str) -> Ran {
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("../found/repeat");
    Ran::of(Command::new(script).arg(vm).env("EXTAB_COMMAND", COMMAND))
}

/// The report must have the counts of the page's row, and these texts.
fn assert_repeats(vm: &str, texts: &[&str]) {
    let rows = rows_under("## What it has found");
    let row = rows.iter().find(|row| first_word(row[0]) == vm).unwrap();
    let report = repeat(vm).expect(1, texts).stdout;
    assert!(report.starts_with(&format!("{} cases ran wrongly.", row[2])), "{report}");
}

#[test]
fn each_row_of_the_page_has_a_test() {
    for row in rows_under("## What it has found") {
        let call = format!("assert_repeats({:?},", first_word(row[0]));
        assert!(include_str!("real_vms.rs").replace([' ', '\n'], "").contains(&call), "{call}");
    }
}

/// These need only Debian's packages.
mod debian {
    use super::*;

    #[test]
    #[ignore = "needs Node"]
    fn node_passes() {
        assert_passes(&format!("javascript {MANY} -- node"), "78,504");
        assert_passes("javascript-generators --batch 200 -- node", "7,964");
    }

    #[test]
    #[ignore = "needs Node"]
    fn node_passes_in_colour_as_a_module_and_with_a_global_print() {
        let simplest = "run javascript --depth 0 --random 0 --stateful 3 --time-limit 300 --";
        let folder = Folder::new();
        folder.write("print.js", "print = n => process.stdout.write(n + ' '); console.log = null;");
        // A module cannot have `with`.
        folder.write(
            "module.toml",
            "extends = 'javascript'\nfile_name = 'a.mjs'\ntemplates.Local = []",
        );
        for words in [
            format!("{simplest} env FORCE_COLOR=1 node"),
            format!("{simplest} node -r ./print.js"),
            format!("{simplest} node").replace("javascript", "module.toml"),
            format!("{simplest} node -r ./print.js").replace("javascript", "module.toml"),
        ] {
            folder.run(&words, &[]).expect(0, &["9 cases ran correctly."]);
        }
    }

    #[test]
    #[ignore = "needs CPython"]
    fn cpython_passes() {
        assert_passes(&format!("python {MANY} -- python3"), "86,239");
        assert_passes("python-generators --batch 200 -- python3", "8,472");
    }

    #[test]
    #[ignore = "needs PHP and Lua 5.4"]
    fn php_and_lua_pass_with_what_they_forbid() {
        assert_passes(&format!("php {MANY} -- php"), "66,819");
        assert_passes(&format!("lua {MANY} -- lua5.4"), "42,518");
    }

    #[test]
    #[ignore = "needs a JDK"]
    fn javac_passes() {
        assert_passes("java --random 200 --batch 200 -- java", "3,750");
    }

    /// Both have bugs in `finally`, so their templates for state are tried without it.
    #[test]
    #[ignore = "needs Ruby and Perl"]
    fn ruby_and_perl_pass_where_they_have_no_bug() {
        assert_passes("ruby --depth 1 --random 0 --stateful 0 --batch 50 -- ruby", "117");
        for name in ["ruby", "perl"] {
            let folder = Folder::new();
            let file = format!(
                "extends = '{name}'\ntemplates = {{ TryFinally = [], TryCatchFinally = [] }}"
            );
            folder.write("plain.toml", file);
            folder
                .run(&format!("run plain.toml --batch 100 --time-limit 300 -- {name}"), &[])
                .expect(0, &[]);
        }
    }

    #[test]
    #[ignore = "needs Node, CPython and a JDK"]
    fn correct_vms_pass_with_each_template_that_the_page_suggests() {
        let rows = rows_under("### Templates worth adding");
        assert_eq!(rows.len(), 7);
        for row in rows {
            let mut constructs = [Throw, TryFinally, Local, Resource].into_iter();
            let construct = constructs.find(|it| format!("{it:?}") == row[0]).unwrap();
            let (vm, depth, seeds) = match row[2] {
                "JavaScript" => ("node", 2, 500),
                "Python" => ("python3", 2, 500),
                "Java" => ("java", 1, 30),
                // Its row of "What it has found" uses this template.
                _ => {
                    let file = include_str!("../../../found/rhai.toml");
                    assert!(file.split_whitespace().collect::<Vec<_>>().join(" ").contains(row[1]));
                    continue;
                }
            };
            let language = built_in(&row[2].to_lowercase()).with(construct, row[1]);
            let cases = (language.cases(depth).unwrap())
                .chain(language.random_cases(0..seeds).unwrap())
                .chain(language.stateful_cases(0..seeds).unwrap());
            let runner = Runner::new()
                .batch(200)
                .file_name("Main.java")
                .time_limit(Duration::from_secs(300));
            let report = runner.run_command(cases, |path| {
                let mut command = Command::new(vm);
                command.arg(path);
                command
            });
            let report = report.unwrap();
            assert!(report.passed(), "{row:?}\n{report}");
        }
    }

    #[test]
    #[ignore = "needs Duktape 2.7.0"]
    fn duktape_gets_the_report_on_the_page_with_and_without_batches() {
        let report = block_on_page("text", "cases ran wrongly");
        assert_repeats("duktape", &[&report]);
        run("javascript --random 0 --stateful 0 --max-failures 200 --batch 100 -- duk")
            .expect(1, &[&report]);
    }

    #[test]
    #[ignore = "needs MuJS 1.3.2"]
    fn mujs_loses_an_exception_at_the_top_level_and_ends_a_loop_on_a_continue() {
        assert_repeats("mujs", &["\nexpected  4 3 5\n printed  4 undefined 5\n"]);
        let name = "`continue` in the `finally` of `try`-`finally` (reached by `throw`) in a loop";
        run("javascript --random 0 --stateful 0 -- mujs").expect(1, &["10 of 2,061 cases", name]);
    }

    #[test]
    #[ignore = "needs mruby 3.1.0"]
    fn mruby_leaves_the_function_on_a_next_in_a_begin() {
        assert_repeats(
            "mruby",
            &["\n`continue` in the body of `try`-`catch`-`finally` in a loop\n"],
        );
    }

    #[test]
    #[ignore = "needs BeanShell 2.0b4"]
    fn each_of_beanshells_three_bugs_is_shown() {
        let names = [
            "\n`return` in the body of `try`-`finally`\n",
            "\n`throw` in the body of `try`-`catch`-`finally`, with a throw in the `catch`\n",
            "\n`return` in the `finally` of `try`-`finally` (reached by `throw`)\n",
        ];
        assert_repeats("beanshell", &names);
    }

    #[test]
    #[ignore = "needs Rhino 1.7.14"]
    fn rhino_runs_a_finally_twice() {
        let name =
            "\n`return` in the body of `try`-`catch`-`finally`, with a throw in the `finally`\n";
        assert_repeats("rhino", &[name]);
    }

    #[test]
    #[ignore = "needs Janino 2.7.0"]
    fn janino_emits_bad_code_for_a_return_in_a_finally() {
        assert_repeats(
            "janino",
            &["\n`return` in the `finally` of `try`-`finally`\n", "VerifyError"],
        );
    }

    #[test]
    #[ignore = "needs Perl 5.36"]
    fn perl_ends_when_a_finally_catches_a_throw() {
        let name =
            "\n`throw` in the body of `try`-`catch` in the `finally` of `try`-`catch`-`finally`\n";
        assert_repeats("perl", &[name]);
    }

    #[test]
    #[ignore = "needs PHP 8.2 with OPcache"]
    fn the_optimiser_of_php_crashes_on_a_random_program() {
        assert_repeats("php", &["SIGSEGV"]);
    }

    #[test]
    #[ignore = "needs Duktape 2.7.0 and CPython"]
    fn the_example_prints_the_report_and_fails_if_the_vm_does() {
        for (words, status, text) in [
            ("--depth 0 javascript duk", 0, "6 cases ran correctly."),
            ("javascript --depth 1 duk --no-heap-destroy", 1, "2 of 104 cases ran wrongly."),
            ("--depth 0 --random 2 --batch 4 python python3", 0, "8 cases ran correctly."),
            (
                "--batch 0 javascript duk",
                2,
                "error: `batch` is 0, but a batch needs at least 1 case",
            ),
            ("--random all javascript duk", 2, "error: `all` is not a number of programs"),
            ("--depth two javascript duk", 2, "error: `two` is not a depth"),
            ("--deep javascript duk", 2, "error: cannot use `--deep` like that"),
            (
                "lua lua",
                2,
                "error: `lua` is not a ready-made language; use javascript, python or ruby",
            ),
            ("javascript", 2, "error: give a language and a command"),
        ] {
            let mut cargo = Command::new(env!("CARGO"));
            cargo
                .args("run -q -p extab-conformance --example try --".split(' '))
                .args(words.split(' '));
            Ran::of(&mut cargo).expect(status, &[text]);
        }
    }
}

/// `found/repeat` installs these VMs, which takes some minutes the first time.
mod installed {
    use super::*;

    #[test]
    #[ignore = "installs from npm"]
    fn typescript_lowers_generators_correctly() {
        repeat("typescript").expect(0, &["cases ran correctly."]);
    }

    #[test]
    #[ignore = "installs from npm"]
    fn babel_and_regenerator_do_not() {
        assert_repeats("babel", &["stateful program "]);
        assert_repeats("regenerator", &["stateful program "]);
    }

    /// It has the host's `print`, and neither `globalThis` nor `console`.
    #[test]
    #[ignore = "installs from npm"]
    fn js_interpreter_passes_all_but_a_throw_in_a_finally() {
        assert_repeats("js-interpreter", &["with a throw in the `finally`\n"]);
    }

    #[test]
    #[ignore = "installs from npm"]
    fn terser_loses_a_shadowed_variable() {
        assert_repeats("terser", &["in the scope of a resource", "ReferenceError"]);
    }

    #[test]
    #[ignore = "installs from conda-forge"]
    fn ruby_runs_two_ensures_twice() {
        assert_repeats("ruby", &["\n printed  5 7 9 7 9 10 13\n"]);
    }

    #[test]
    #[ignore = "builds Boa"]
    fn boa_returns_an_exception() {
        assert_repeats("boa", &["`throw` #2 in the body of `try`-`catch` in the `finally`"]);
    }

    #[test]
    #[ignore = "builds Koto"]
    fn koto_leaves_a_handler_active() {
        assert_repeats("koto", &["\n`break` in the body of `try`-`catch` in a loop"]);
    }

    #[test]
    #[ignore = "builds Rhai"]
    fn rhai_leaves_an_operand_on_the_stack() {
        assert_repeats("rhai", &["\n`break` in the scope of a local #2 in a loop"]);
    }
}
