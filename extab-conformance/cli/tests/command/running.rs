//! The action `run`. The shell stands in for a VM.

use std::fs;
use std::process::Command;

use crate::{COMMAND, Folder, Ran, block_on_page};

const FEW: &str = "run shell.toml --depth 1 --random 1 --stateful 1";
/// This VM goes wrong if a program has a second `try`.
const BUGGY: &str = r#"sh "$0"; [ $(grep -o '||' "$0" | wc -l) -lt 2 ]"#;

#[test]
fn a_correct_vm_passes_with_one_plain_line() {
    let ran = Folder::new().run(&format!("{FEW} --batch 4 -- sh"), &[]);
    assert_eq!((ran.status, &*ran.stdout), (0, "9 cases ran correctly.\n"));
    assert!(!ran.stderr.contains(['\x1b', '\r']));
}

#[test]
fn a_wrong_vm_fails_and_its_smallest_failures_can_be_saved() {
    let folder = Folder::new();
    let ran = folder.run(&format!("{FEW} --save bugs -- sh -c"), &[BUGGY]);
    let ran = ran.expect(1, &["7 of 9 cases ran wrongly."]);
    assert!(ran.stdout.contains(&format!("\n\n{}", folder.read("bugs/000001/name"))));
    assert!(!ran.stdout.contains('\x1b'));
}

#[test]
fn the_run_ends_at_100_failures_unless_it_is_told_otherwise() {
    let many = "run shell.toml --depth 4 --random 0 --stateful 0";
    let folder = Folder::new();
    folder.run(&format!("{many} -- true"), &[]).expect(1, &["ended after 100 failures"]);
    folder
        .run(&format!("{many} --max-failures 3 -- true"), &[])
        .expect(1, &["ended after 3 failures"]);
    let overwrite = format!("{many} --known-failures list --overwrite -- sh -c");
    folder.run(&overwrite, &[BUGGY]).expect(0, &["list has been overwritten"]);
    assert!(folder.read("list").lines().count() > 100);
}

#[test]
fn known_failures_are_written_expected_and_noticed_when_they_pass() {
    let folder = Folder::new();
    let listed = format!("{FEW} --known-failures list");
    let ran = folder.run(&format!("{listed} --overwrite -- sh -c"), &[BUGGY]).expect(0, &[]);
    assert!(ran.stderr.contains("with 7 names added and 0 dropped"), "{}", ran.stderr);
    folder.run(&format!("{listed} -- sh -c"), &[BUGGY]).expect(0, &["7 failed as listed"]);
    folder.run(&format!("{listed} -- sh"), &[]).expect(1, &["Edit it, or run with --overwrite."]);
    folder.run(&listed, &["--only", "`print`", "--", "sh"]).expect(0, &["1 case ran correctly."]);
}

#[test]
fn the_path_is_one_argument_in_each_place_that_asks_for_it() {
    let folder = Folder::new();
    let odd = folder.path("it's a \"$(folder)\" {}");
    fs::create_dir(&odd).unwrap();
    let in_place = r#"[ $# = 2 ] && [ "$1" = "--file=$0,$0" ] && sh "$0""#;
    for last in [&["sh"][..], &["sh", "-c", in_place, "{}", "--file={},{}", "last"]] {
        let mut command = folder.command(&format!("{FEW} --"), last);
        Ran::of(command.env("TMPDIR", &odd)).expect(0, &["ran correctly"]);
    }
}

#[test]
fn a_mistake_in_the_command_line_has_the_status_2() {
    for (words, message) in [
        ("-- ./no-such-vm", "cannot start \"./no-such-vm\""),
        ("sh", "unexpected argument 'sh'"),
        ("--", "<COMMAND>"),
        ("--batch 0 -- sh", "at least 1"),
        ("--max-failures all -- sh", "at least 1"),
        ("--time-limit 0 -- sh", "above 0"),
        ("--stop-after inf -- sh", "above 0"),
        ("--overwrite -- sh", "--known-failures"),
        ("--known-failures list --overwrite --only x -- sh", "cannot be used with"),
        ("--known-failures shell.toml --overwrite -- sh", "shell.toml is a TOML file"),
        ("--known-failures tmp -- sh", "cannot read the known failures in tmp"),
    ] {
        Folder::new().run(&format!("run shell.toml {words}"), &[]).expect(2, &[message]);
    }
}

#[test]
fn a_likely_mistake_in_the_command_line_gets_a_note() {
    let folder = Folder::new();
    for (words, note) in [
        ("--known-failures none -- sh", "note: none does not exist"),
        ("-- sh {} --depth 1", "note: `--depth` comes after `--`"),
    ] {
        let ran = folder.run(&format!("{FEW} {words}"), &[]).expect(0, &[]);
        assert!(ran.stderr.contains(note), "{}", ran.stderr);
    }
    folder.run(&format!("{FEW} --"), &["sh -e"]).expect(2, &["no shell splits the command"]);
}

#[test]
fn a_program_is_stopped_at_the_time_limit() {
    let ran = Folder::new()
        .run("run shell.toml --only `print` --time-limit 0.2 -- sh -c", &["sleep 600"]);
    ran.expect(1, &["timed out, after 0.2 seconds"]);
}

#[test]
fn batches_are_suggested_once_if_the_vm_is_slow_and_has_none() {
    for (option, notes) in [("", 1), ("--batch 1", 0)] {
        let words = format!("run shell.toml --stop-after 2.5 {option} -- sh -c");
        let ran = Folder::new().run(&words, &[r#"sleep 0.05; sh "$0""#]).expect(0, &[]);
        assert_eq!(ran.stderr.matches("`--batch 100`").count(), notes, "{}", ran.stderr);
    }
}

#[test]
fn the_shell_loop_on_the_page_runs_what_write_saves() {
    let (folder, script) = (Folder::new(), block_on_page("sh", "for case in"));
    assert_eq!(script.lines().count(), 5);
    folder.run("write shell.toml cases --depth 1 --random 1 --stateful 1", &[]).expect(0, &[]);
    let run_on = |vm: &str| {
        folder.write("vm", vm);
        let mut shell = Command::new("sh");
        Ran::of(shell.args(["-c", &script.replace("./clox", "sh vm")]).current_dir(folder.path("")))
    };
    assert_eq!(run_on(r#"sh "$1""#).expect(0, &[]).stdout, "");
    for wrong in [r#"sh "$1"; exit 1"#, r#"sh "$1"; echo 7"#, ""] {
        assert_eq!(run_on(wrong).expect(1, &["`throw`\n"]).stdout.lines().count(), 9);
    }
}

#[test]
fn the_recipe_for_a_compiler_works() {
    let folder = Folder::new();
    folder.write("mine.toml", "extends = 'shell.toml'\ntemplates.Main = \"#!/bin/sh\\n<body>\"");
    folder.write("compile", r#"cp "$1" "$3" && chmod +x "$3""#);
    let recipe = block_on_page("sh", "my-compiler").replace("my-compiler", "sh compile");
    let recipe = recipe.replace("extab-conformance run", "\"$0\" run --random 50 --stateful 50");
    let mut shell = Command::new("sh");
    // An exit status is below 256, and so must be the numbers of a batch.
    shell
        .args(["-c", &recipe.replace("--batch 100", "--batch 2"), COMMAND])
        .current_dir(folder.path(""));
    Ran::of(&mut shell).expect(0, &["ran correctly"]);
}
