//! Random programs: what they look like, and which bugs they find.

use std::collections::{HashMap, HashSet};

use extab_conformance::Construct::*;
use extab_conformance::{Case, Language, run};

use crate::tree::{Node, parse, statements};
use crate::walker::{Action, Bug, From, all_bugs, output_of, walk};
use crate::{random_cases, terse, with_second_templates};

/// The walker shares no code with the crate, so this also checks what each program must print.
#[test]
fn each_planted_bug_fails_at_least_five_of_20_000_programs() {
    let mut hits: HashMap<Bug, usize> = all_bugs().into_iter().map(|bug| (bug, 0)).collect();
    for case in terse().random_cases(0..20_000).unwrap() {
        let program = parse(case.source());
        let correct = walk(&program, &[]);
        assert_eq!(correct.printed, case.expected(), "{}", case.source());
        for bug in correct.chances.into_iter().collect::<HashSet<_>>() {
            if let Some(count) = hits.get_mut(&bug) {
                *count += usize::from(walk(&program, &[bug]).printed != case.expected());
            }
        }
    }
    let (rarest, count) = hits.iter().min_by_key(|(_, count)| **count).unwrap();
    println!("The rarest of {} bugs is {rarest:?}, which fails {count} programs.", hits.len());
    assert!(*count >= 5);
}

#[test]
fn random_programs_find_bugs_that_no_nest_does() {
    let bugs = [
        (
            Bug::Mishandles(Continue, From::Body, Action::Exits(Break)),
            "loop{try{p1 continue}finally{break}}",
        ),
        (
            Bug::Mishandles(Continue, From::Body, Action::Runs(TryCatch, Throw)),
            "loop{try{continue}finally{try{throw1}catch{p3}} p2}",
        ),
        (
            Bug::Mishandles(Return, From::Catch, Action::Exits(Return)),
            "try{throw1}catch{return2}finally{return3}",
        ),
        (Bug::SecondTrySkipsFinally(Return), "try{p1}catch{p4} try{return2}finally{p3}"),
        (Bug::MergesJumps(Break), "loop{try{throw1}finally{break} break}"),
    ];
    let nests: Vec<Vec<Node>> = terse().cases(3).unwrap().map(|it| parse(it.source())).collect();
    let random = random_cases(&terse(), 20_000);
    for (bug, example) in bugs {
        let example = format!("try{{call{{{}}}}}catch{{p9}}", example.replace(' ', "\n"));
        assert_ne!(output_of(&example, &[bug]), output_of(&example, &[]), "{bug:?}");
        assert!(
            nests.iter().all(|it| walk(it, &[bug]).printed == walk(it, &[]).printed),
            "{bug:?}"
        );
        let fails = |case: &Case| walk(&parse(case.source()), &[bug]).printed != case.expected();
        assert!(random.iter().any(fails), "{bug:?}");
    }
}

#[test]
fn a_program_depends_on_its_seed_alone_and_is_named_after_it() {
    let alone: Vec<Case> = terse().random_cases(282..283).unwrap().collect();
    assert_eq!(alone, random_cases(&terse(), 283)[282..]);
    assert_eq!(alone[0].name(), "random program 282");
    let last = terse().random_cases(u64::MAX - 1..u64::MAX).unwrap().next().unwrap();
    assert_eq!(last.name(), "random program 18446744073709551614");
}

fn depth_of(block: &[Node]) -> usize {
    let inner = |node: &Node| [&node.body, &node.catch, &node.finally].map(|it| depth_of(it));
    block.iter().flat_map(inner).max().map_or(0, |deepest| deepest + 1)
}

#[test]
fn programs_are_small_and_hardly_ever_the_same() {
    let cases = random_cases(&terse(), 5000);
    for case in &cases {
        let program = parse(case.source());
        let (function, all) = (&program[0].body[0].body, statements(&program));
        let nests = statements(function).into_iter().filter(|it| !it.body.is_empty()).count();
        // The innermost block is inside five constructs.
        assert!(nests <= 12 && depth_of(function) <= 6 && all.len() < 100, "{}", case.source());
    }
    assert!(cases.iter().map(Case::source).collect::<HashSet<_>>().len() > 4950);
}

#[test]
fn every_template_is_used_and_each_optional_construct_is_often_absent() {
    let cases = random_cases(&with_second_templates(), 1000);
    let uses = |word: &str| cases.iter().filter(|case| case.source().contains(word)).count();
    for word in ["MAIN", "THROW", "LOOP", "BREAK", "continue", "return", "local", "resource"] {
        assert!((100..970).contains(&uses(word)), "{word}: {}", uses(word));
    }
}

#[test]
fn the_three_required_constructs_are_enough() {
    let least = Language::new()
        .with(Print, "p<n>")
        .with(Throw, "throw<n>")
        .with(TryCatch, "try{<body>}catch{<catch>}");
    let cases = random_cases(&least, 1000);
    assert!(cases.iter().map(Case::source).collect::<HashSet<_>>().len() > 950);
    assert!(run(cases, |source| output_of(source, &[])).passed());
}

#[test]
fn an_empty_range_of_seeds_does_not_pass() {
    for (start, end) in [(5, 5), (9, 2)] {
        let report = run(terse().random_cases(start..end).unwrap(), |_| unreachable!());
        assert!(!report.passed() && report.to_string().contains("the range of seeds is empty"));
    }
}
