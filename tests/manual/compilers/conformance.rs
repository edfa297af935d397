//! The compiler passes the conformance suite.

use extab_conformance::{Case, Construct::*, Language, run};

use crate::compile;
use crate::machine::{Machine, Value};
use crate::parser::parse;

/// Every `x` shadows another. Each function has an argument `a`, which is 0 and is read on every way out.
fn language() -> Language {
    Language::new()
        .with(Main, "fun f(x, a) { <body> } return f(1000, 0);")
        .with(Print, "print <n>;")
        .with(Throw, "throw add(<n>, a);")
        .with(TryCatch, "try { <body> } catch (x) { print x; <catch> }")
        .with(TryFinally, "try { <body> } finally { <finally> }")
        .with(
            TryCatchFinally,
            "try { <body> } catch (e) { print e; <catch> } finally { <finally> }",
        )
        .with(Loop, "{ var i = times(2); while (next(i)) { <body> } }")
        .with(Break, "break;")
        .with(Continue, "continue;")
        .with(Call, "{ fun f(x, a) { <body> return a; } print f(1000, 0); }")
        .with(Return, "return add(<n>, a);")
        .with(Local, "{ var x = <n>; <body> print x; }")
        .with(Local, "print add(<n>, { <body> });")
        .with(Resource, "{ var x = <n>; try { <body> } finally { print x; } }")
}

/// The file that comes with the command. It has a run-time error, arguments and a closure.
fn lox() -> Language {
    toml::from_str(include_str!("../../lox.toml")).unwrap()
}

/// What a program prints. Its code must verify with no warning, and it must return 0.
pub fn printed_by(source: &str) -> Vec<i32> {
    let (code, flow) = compile(&[], parse(source)).unwrap();
    assert_eq!(flow.warnings(), Ok(vec![]));
    let table = flow.table().unwrap();
    let mut machine = Machine::new(&code, table.as_table());
    assert_eq!(machine.call(0, vec![]), Ok(Value::Int(0)));
    machine.printed
}

fn assert_conforms(cases: impl Iterator<Item = Case>, at_least: usize) {
    let report =
        run(cases, |source| printed_by(source).iter().map(|number| format!("{number} ")).collect());
    assert!(report.passed() && report.ran() >= at_least, "{report}");
}

#[test]
fn it_conforms_at_depth_2() {
    assert_conforms(language().cases(2).unwrap(), 1_900);
}

#[test]
#[ignore = "slow"]
fn it_conforms_at_depth_3() {
    assert_conforms(language().cases(3).unwrap(), 30_000);
}

#[test]
#[ignore = "slow"]
fn it_conforms_on_random_programs() {
    assert_conforms(language().random_cases(0..20_000).unwrap(), 20_000);
}

#[test]
fn lox_conforms_at_depth_1_and_on_a_few_stateful_programs() {
    assert_conforms(lox().cases(1).unwrap(), 100);
    assert_conforms(lox().stateful_cases(0..100).unwrap(), 100);
}

#[test]
#[ignore = "slow"]
fn lox_conforms_at_depth_2_and_on_random_programs() {
    assert_conforms(lox().cases(2).unwrap(), 2_000);
    assert_conforms(lox().random_cases(0..20_000).unwrap(), 20_000);
}

#[test]
#[ignore = "slow"]
fn lox_conforms_on_stateful_programs() {
    assert_conforms(lox().stateful_cases(0..20_000).unwrap(), 20_000);
    // Plain Lox never has a temporary beneath a variable.
    let with_temporaries = lox().with(Local, "print <n> + { <body> };");
    assert_conforms(with_temporaries.stateful_cases(0..2_000).unwrap(), 2_000);
}

#[test]
fn lox_may_have_any_white_space_between_tokens() {
    let source = "fun f ( a , b ) { var x ; x = a - b ; if ( x == 1 ) { return x ; } } \
        for ( var i = 0 ; i < 2 ; i = i + 1 ) { try { print f ( 3 , 2 ) ; } finally { } }";
    assert_eq!(printed_by(&source.replace(' ', "\r\n\t ")), [1, 1]);
    assert_eq!(printed_by("var variable=3;var printer=variable-1+2;print printer;"), [4]);
}
