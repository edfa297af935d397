//! Many cases in one program, and the limit on failures.

use std::time::Duration;

use extab_conformance::Construct::*;
use extab_conformance::{Case, Report, Runner};

use crate::tree::{parse, statements};
use crate::walker::{Bug, From, output_of};
use crate::{cases_of, random_cases, terse, with_second_templates};

fn results(report: &Report) -> (usize, Vec<(&Case, &str)>) {
    (report.ran(), report.failures().iter().map(|it| (it.case(), it.output())).collect())
}

fn programs_of(batch: usize, cases: Vec<Case>) -> Vec<String> {
    let mut sources = Vec::new();
    let report = Runner::new().batch(batch).run(cases.clone(), |source| {
        sources.push(source.to_owned());
        output_of(source, &[])
    });
    assert!(report.passed() && report.ran() == cases.len(), "{report}");
    sources
}

#[test]
fn a_batch_has_its_cases_in_one_main_and_numbers_them_afresh() {
    let cases = cases_of(&terse().with(Main, "main{<body>}"), 0);
    let batches = [
        "main{try{call{p3} p4}catch{p5} try{call{p8} p9 throw10}catch{p11}}",
        "main{try{call{p3 throw4} p5}catch{p6} try{call{p9 return10} p11}catch{p12}}",
        "main{try{call{p3 return4} p5 throw6}catch{p7}}",
    ];
    assert_eq!(programs_of(2, cases.clone()), batches.map(|it| it.replace(' ', "\n")));
    assert_eq!(programs_of(usize::MAX, cases).len(), 1);
}

#[test]
fn only_cases_with_the_same_main_and_language_share_a_batch() {
    let (one, other) = (with_second_templates(), terse().without(Print).with(Print, "P<n>"));
    let cases = [cases_of(&one, 1), cases_of(&other, 1), random_cases(&one, 20)].concat();
    let programs = programs_of(1000, cases);
    let kinds: Vec<_> =
        programs.iter().map(|it| (it.starts_with("MAIN"), it.contains("\np"))).collect();
    assert_eq!(kinds, [(false, true), (true, true), (false, false)]);
}

#[test]
fn the_same_cases_fail_with_batches_of_any_size() {
    let language = with_second_templates();
    let cases = [cases_of(&language, 1), random_cases(&language, 300)].concat();
    let vm = |source: &str| {
        let has_crash = statements(&parse(source)).iter().any(|node| {
            node.construct == Resource && node.body.iter().any(|it| it.construct == Throw)
        });
        assert!(!has_crash, "a crash");
        output_of(source, &[Bug::SkipsFinally(Return, From::Catch)])
    };
    let alone = Runner::new().run(cases.clone(), vm);
    assert!(alone.smallest().len() > 1);
    for size in [2, 7, 100] {
        assert_eq!(results(&Runner::new().batch(size).run(cases.clone(), vm)), results(&alone));
    }
}

#[test]
fn a_batch_that_fails_only_as_a_whole_is_shrunk() {
    let interferes = |source: &str| source.contains("local") && source.contains("resource");
    let vm = |source: &str| if interferes(source) { "?".into() } else { output_of(source, &[]) };
    let cases = cases_of(&terse(), 1);
    let report = Runner::new().batch(100).run(cases.clone(), vm);
    assert!(!report.passed() && report.ran() == cases.len());
    let ([batch], [shrunk]) = (report.failures(), report.smallest()) else { panic!("{report}") };
    assert!(batch.case().name().starts_with("a batch of "));
    let expected = "try{call{local3{p4}}}catch{p5} try{call{resource8{p9}}}catch{p10} ";
    assert_eq!(shrunk.case().source().replace('\n', " "), expected);
    let text = report.to_string();
    assert!(
        text.starts_with("1 batch failed only as a whole, and none of 85 cases failed"),
        "{text}"
    );
    assert!(text.contains("or a VM that is flaky"), "{text}");
    assert!(text.contains("may be a limit of the VM, which a smaller batch avoids"), "{text}");
}

#[test]
fn a_limit_of_the_vm_gets_one_entry() {
    let vm = |source: &str| {
        assert!(statements(&parse(source)).len() <= 50, "too many constants");
        output_of(source, &[])
    };
    let report = Runner::new().batch(100).run(cases_of(&terse(), 1), vm);
    assert!(report.failures().len() > 5 && report.smallest().len() == 1, "{report}");
}

#[test]
fn a_limit_of_the_vm_is_reported_soon_and_in_short_lines() {
    let cases = random_cases(&terse(), 400);
    let limit = cases.iter().map(|case| case.source().len()).sum::<usize>() * 9 / 10;
    let mut runs = 0;
    let report = Runner::new().batch(400).run(cases, |source| {
        runs += 1;
        let output = output_of(source, &[]);
        if source.len() > limit { output.replace("77\n", "7\n") } else { output }
    });
    let text = report.to_string();
    assert!(runs < 30 && text.starts_with("1 batch failed"), "{runs} runs: {text}");
    assert!(text.lines().count() <= 120 && text.lines().all(|line| line.len() < 400), "{text}");
}

#[test]
fn the_run_ends_at_the_limit_on_failures() {
    let vm = |source: &str| output_of(source, &[Bug::SkipsFinally(Throw, From::Body)]);
    let endless = || terse().cases(u32::MAX).unwrap();
    let report = Runner::new().max_failures(4).run(endless(), vm);
    assert_eq!(report.failures().len(), 4);
    assert_eq!(endless().nth(report.ran() - 1).as_ref(), Some(report.failures()[3].case()));
    assert!(report.to_string().contains("\nThe run was ended after 4 failures.\n"));
    assert_eq!(
        results(&Runner::new().max_failures(4).batch(50).run(endless(), vm)),
        results(&report)
    );
}

#[test]
fn an_option_of_0_is_an_error() {
    for (runner, message) in [
        (Runner::new().batch(0), "`batch` is 0, but a batch needs at least 1 case"),
        (
            Runner::new().time_limit(Duration::ZERO),
            "`time_limit` is 0, so every program would time out",
        ),
        (
            Runner::new().max_failures(0),
            "`max_failures` is 0, so no case would run; give 1 to stop at the first failure",
        ),
    ] {
        let report = runner.run(cases_of(&terse(), 0), |_| unreachable!());
        assert!(!report.passed());
        assert_eq!(report.to_string(), format!("The run failed: {message}"));
        let error = runner.run_command(cases_of(&terse(), 0), |_| unreachable!()).unwrap_err();
        assert_eq!(error.to_string(), message);
    }
}
