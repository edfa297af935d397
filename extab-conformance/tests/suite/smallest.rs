//! Shrinking, and the choice of the failures that stand for the rest.

use std::collections::HashMap;

use extab_conformance::Construct::*;
use extab_conformance::{Case, Failure, Report, run};

use crate::tree::{Node, parse, statements};
use crate::walker::{Action, Bug, From, all_bugs, output_of, walk};
use crate::{cases_of, random_cases, terse, with_second_templates};

fn size(failure: &Failure) -> usize {
    statements(&parse(failure.case().source())).len()
}

fn on_one_line(failure: &Failure) -> String {
    failure.case().source().trim_end().replace('\n', " ")
}

/// For each planted bug, the cases in which it could take effect. The others would only pass.
struct Chances {
    cases: Vec<Case>,
    of_bug: HashMap<Bug, Vec<usize>>,
}

impl Chances {
    fn new() -> Self {
        let cases = [cases_of(&terse(), 2), random_cases(&terse(), 20_000)].concat();
        let mut of_bug: HashMap<Bug, Vec<usize>> = HashMap::new();
        for (position, case) in cases.iter().enumerate() {
            for bug in walk(&parse(case.source()), &[]).chances {
                of_bug.entry(bug).or_default().push(position);
            }
        }
        Self { cases, of_bug }
    }

    fn report_on(&self, bugs: &[Bug]) -> Report {
        let mut positions: Vec<usize> =
            bugs.iter().flat_map(|it| &self.of_bug[it]).copied().collect();
        positions.sort_unstable();
        positions.dedup();
        run(positions.iter().map(|&it| self.cases[it].clone()), |source| output_of(source, bugs))
    }
}

#[test]
fn one_bug_gets_a_few_small_entries_and_two_bugs_get_one_each() {
    let (chances, bugs) = (Chances::new(), all_bugs());
    let (mut entries, mut sizes, mut both_shown) = (Vec::new(), Vec::new(), 0);
    for round in 0..60 {
        // These strides visit every part of the list.
        let pair = [bugs[round * 97 % bugs.len()], bugs[(round * 61 + 13) % bugs.len()]];
        let alone = chances.report_on(&pair[..1]);
        entries.push(alone.smallest().len());
        sizes.extend(
            alone.smallest().iter().filter(|it| it.case().name().contains("random")).map(size),
        );

        let report = chances.report_on(&pair);
        let shows = |bug: Bug| {
            let mut cases = report.smallest().iter().map(Failure::case);
            cases.any(|case| walk(&parse(case.source()), &[bug]).printed != case.expected())
        };
        both_shown += usize::from(pair.into_iter().all(shows));
    }
    entries.sort_unstable();
    sizes.sort_unstable();
    println!("both shown for {both_shown} of 60\nentries: {entries:?}\nstatements: {sizes:?}");
    assert!(both_shown >= 54 && entries[30] <= 5);
    assert!(sizes[sizes.len() * 9 / 10] <= 12 && sizes[sizes.len() - 1] <= 15);
}

#[test]
fn a_shrunk_program_keeps_its_name_and_fails_alone() {
    let bug = Bug::Mishandles(Continue, From::Body, Action::Exits(Break));
    let vm = |source: &str| output_of(source, &[bug]);
    let cases = random_cases(&with_second_templates(), 2000);
    let report = run(cases.clone(), vm);
    assert!(report.ran() == 2000 && report.failures().iter().all(|it| cases.contains(it.case())));

    let shrunk = &report.smallest()[0];
    assert_eq!(on_one_line(shrunk), "try{call{loop{try{continue}finally{p6 break}}}}catch{p8}");
    let first =
        report.failures().iter().find(|it| it.case().name() == shrunk.case().name()).unwrap();
    let frame = usize::from(first.case().source().starts_with("MAIN"));
    let note = format!("\n  shrunk  from {} statements\n", size(first) - frame);
    assert!(report.to_string().contains(&note), "{report}");
    assert_eq!(run([shrunk.case().clone()], vm).failures()[0].output(), shrunk.output());
}

#[test]
fn shrinking_splits_a_try_and_keeps_only_the_templates_that_matter() {
    let in_finally = |node: &Node| statements(&node.finally).iter().any(|it| it.construct == Local);
    let vm = |source: &str| {
        let is_wrong =
            source.contains("LOOP") && statements(&parse(source)).into_iter().any(in_finally);
        if is_wrong { String::new() } else { output_of(source, &[]) }
    };
    let report = run(random_cases(&with_second_templates().without(Resource), 300), vm);
    let source = on_one_line(&report.smallest()[0]);
    assert_eq!(source.matches(char::is_uppercase).collect::<String>(), "LOOP");
    assert_eq!(source.matches("catch").count(), 1, "{source}");
}

#[test]
fn a_crash_is_not_shrunk_into_wrong_output() {
    let vm = |source: &str| {
        assert!(!source.contains("resource"), "no resources");
        String::new()
    };
    let report = run(random_cases(&terse(), 100), vm);
    let shrunk: Vec<_> =
        report.smallest().iter().map(|it| (on_one_line(it), it.message() != "")).collect();
    assert_eq!(shrunk[0], ("try{p2}catch{p3}".into(), false));
    assert_eq!(shrunk[1], ("try{call{resource3{p4}}}catch{p5}".into(), true));
}

#[test]
fn a_failure_that_a_nest_accounts_for_is_not_shrunk() {
    let cases = [cases_of(&terse(), 0), random_cases(&terse(), 500)].concat();
    let mut runs = 0;
    let report = run(cases, |_| {
        runs += 1;
        panic!("not implemented")
    });
    assert_eq!((runs, report.smallest().len()), (505, 1));
    assert!(report.to_string().ends_with("This accounts for 505 failures."));
}

/// This VM fails only the programs that it is first given, so every step is in vain.
#[test]
fn the_work_of_shrinking_is_bounded() {
    let is_large = |case: &Case| case.source().len() > 350;
    let cases = terse().random_cases(0..u64::MAX).unwrap().filter(is_large).take(1000);
    let mut runs = 0;
    let report = run(cases, |source| {
        runs += 1;
        let right = output_of(source, &[]);
        if runs <= 1000 { right[..right.len() / 2].into() } else { right }
    });
    assert_eq!(runs, 1000 + 3000);
    assert!(report.to_string().lines().count() <= 120);
}

#[test]
fn bugs_with_the_same_constructs_are_told_apart_by_what_was_pending() {
    let bugs = [Break, Continue].map(|exit| Bug::SkipsFinally(exit, From::Body));
    let report = run(terse().cases(3).unwrap(), |source| output_of(source, &bugs));
    let names: Vec<_> = report.smallest().iter().map(|it| it.case().name()).collect();
    let expected =
        ["break", "continue"].map(|it| format!("`{it}` in the body of `try`-`finally` in a loop"));
    assert_eq!(names, expected);
}

#[test]
fn the_entries_that_are_shown_in_full_differ_the_most() {
    // The first of these has many entries, all smaller than those of the second.
    let bugs =
        [Bug::Mishandles(Throw, From::Body, Action::Exits(Return)), Bug::MergesJumps(Continue)];
    let cases = [cases_of(&terse(), 2), random_cases(&terse(), 3000)].concat();
    let report = run(cases, |source| output_of(source, &bugs));
    let is_of_second =
        |failure: &Failure| output_of(failure.case().source(), &bugs[1..]) == failure.output();
    assert!(report.smallest().iter().filter(|it| !is_of_second(it)).count() > 3, "{report}");
    assert!(report.smallest()[..3].iter().any(is_of_second), "{report}");
}
