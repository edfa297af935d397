// The test that `install-tests` runs outside the checkout. Its language is the shell, which has no
// exceptions, so a subshell that exits with the number stands in for a throw.

use std::process::Command;

use extab_conformance::{Construct::*, Language, Runner, run, run_command};

#[test]
fn the_shell_conforms_and_a_silent_vm_does_not() {
    let shell = Language::new()
        .with(Print, "echo <n>")
        .with(Throw, "exit <n>")
        .with(TryCatch, "( <body> ) || { echo $?; <catch>; }");
    let report = run_command(shell.cases(2).unwrap(), |_| Command::new("sh")).unwrap();
    assert!(report.passed(), "{report}");
    let random = shell.random_cases(0..20).unwrap();
    let report = Runner::new().batch(2).run_command(random, |_| Command::new("sh")).unwrap();
    assert!(report.passed(), "{report}");
    assert!(!run(shell.cases(2).unwrap(), |_| String::new()).passed());
}
