//! Stateful programs: what they look like, and which bugs they find.

use std::collections::{HashMap, HashSet};

use extab_conformance::Construct::*;
use extab_conformance::{Case, Language, OutOf, Runner, run};

use crate::state_walker::{Bug, Fate, Place, all_bugs, output_of, walk};
use crate::tree::{Node, parse, statements};
use crate::{STATE, cases_of, random_cases, terse, with_second_templates, with_state};

fn stateful_cases(language: &Language, count: u64) -> Vec<Case> {
    language.stateful_cases(0..count).unwrap().collect()
}

/// The walker shares no code with the crate, so this also checks what each program must print.
#[test]
fn each_planted_bug_fails_at_least_ten_of_20_000_programs() {
    let mut hits: HashMap<Bug, usize> = all_bugs().into_iter().map(|bug| (bug, 0)).collect();
    for case in with_state(terse()).stateful_cases(0..20_000).unwrap() {
        let program = parse(case.source());
        let correct = walk(&program, None);
        assert_eq!(correct.printed, case.expected(), "{}", case.source());
        for bug in correct.chances.into_iter().collect::<HashSet<_>>() {
            if let Some(count) = hits.get_mut(&bug).filter(|count| **count < 100) {
                *count += usize::from(walk(&program, Some(bug)).printed != case.expected());
            }
        }
    }
    let (rarest, count) = hits.iter().min_by_key(|(_, count)| **count).unwrap();
    println!("The rarest of {} bugs is {rarest:?}, which fails {count} programs.", hits.len());
    assert!(*count >= 10);
}

const BARE: Place = Place { in_function: false, in_try: false };

/// Each bug has the smallest program that shows it, and what that prints on a correct VM.
#[test]
fn stateful_programs_find_bugs_that_the_other_kinds_miss_and_shrink_to_their_place() {
    let in_rounds = |body| format!("var$v1=0{{loop{{inc$v1 {body}}}}}");
    let bugs = [
        (Bug::LosesExceptionIn(BARE), "try{try{throw3}finally{p4}}catch{p5}".into(), "4 3 5"),
        (Bug::AbortsWithNoCatch, "call{try{throw1}finally{return2}}".into(), "2"),
        (
            Bug::TakesZeroForNothing(Return),
            "call{var$v1=0{try{return$v1}finally{p1} p2}}".into(),
            "1 0",
        ),
        (Bug::ReadsLate(Return), "call{var$v1=1{try{return$v1}finally{set$v1=2}}}".into(), "1"),
        (
            Bug::Survives(Continue, Fate::Completes, Print),
            in_rounds("try{if$v1=1{continue}}finally{p1} p2"),
            "1 1 2",
        ),
        (
            Bug::Survives(Throw, Fate::Completes, Print),
            in_rounds("try{try{if$v1=1{throw1}}finally{p2}}catch{p3}"),
            "2 1 3 2",
        ),
    ];
    let language = with_state(terse());
    let stateless = [cases_of(&language, 2), random_cases(&language, 500)].concat();
    let stateful = stateful_cases(&language, 1500);
    for (bug, example, right) in bugs {
        let example: String = example.replace(' ', "\n");
        assert!(output_of(&example, None).split_whitespace().eq(right.split(' ')), "{bug:?}");
        assert_ne!(output_of(&example, Some(bug)), output_of(&example, None), "{bug:?}");
        assert!(run(stateless.clone(), |source| output_of(source, Some(bug))).passed(), "{bug:?}");

        let report = run(stateful.clone(), |source| output_of(source, Some(bug)));
        let smallest = report.smallest()[0].case();
        println!("{}\n{}", report.smallest().len(), smallest.source().replace('\n', " "));
        assert!(smallest.name().starts_with("stateful program "));
        let size = |source| statements(&parse(source)).len();
        assert!(size(smallest.source()) <= size(&example) + 2, "{report}");
        for word in ["call", "catch"] {
            assert!(example.contains(word) || !smallest.source().contains(word), "{report}");
        }
    }
}

#[test]
fn a_failure_shrinks_to_about_a_dozen_statements() {
    let cases = stateful_cases(&with_state(terse()), 1500);
    let mut sizes = Vec::new();
    for bug in all_bugs().into_iter().step_by(5) {
        let report =
            Runner::new().max_failures(3).run(cases.clone(), |it| output_of(it, Some(bug)));
        sizes.extend(
            report.smallest().first().map(|it| statements(&parse(it.case().source())).len()),
        );
    }
    sizes.sort_unstable();
    println!("statements: {sizes:?}");
    assert!(sizes.len() > 20 && sizes[sizes.len() / 2] <= 12 && sizes[sizes.len() - 1] <= 18);
}

/// FNV-1a of the first 2,000 programs and what they print.
fn digest(language: Language) -> u64 {
    let text = |case: Case| format!("{}\0{}\0{:?}", case.name(), case.source(), case.expected());
    let bytes = language.stateful_cases(0..2000).unwrap().flat_map(|case| text(case).into_bytes());
    bytes.fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    })
}

/// Users' tests pass on these programs, so none of these digests may ever change. A prelude may be
/// corrected, so they leave it out.
#[test]
fn a_seed_always_means_the_same_program() {
    let languages = [
        with_state(with_second_templates()).with(If, "IF$<variable>=<value>{<body>}"),
        terse(),
        with_state(terse()).without(Call).without(Increment),
        with_state(terse()).without(If).without(Assign).without(ThrowVariable),
        with_state(terse())
            .forbid(Break, OutOf::Finally)
            .forbid(Throw, OutOf::Catch)
            .forbid(Return, OutOf::Try),
        Language::javascript().without(Main),
        Language::python(),
        Language::ruby(),
    ];
    let released = [
        0x27de_f37d_cc0d_826f,
        0x94f1_7fb2_18d5_1cf6,
        0x6065_4c14_b028_8756,
        0x1bcc_0ee0_3145_193b,
        0x3c3d_ac15_156e_726c,
        0x659f_309d_4413_6489,
        0x2bbc_f56c_646d_1c3a,
        0x761f_9b95_a243_0c0a,
    ];
    assert_eq!(languages.map(digest), released);
}

#[test]
fn a_program_depends_on_its_seed_alone_and_is_named_after_it() {
    let alone: Vec<Case> = with_state(terse()).stateful_cases(282..283).unwrap().collect();
    assert_eq!(alone, stateful_cases(&with_state(terse()), 283)[282..]);
    assert_eq!(alone[0].name(), "stateful program 282");
}

#[test]
fn the_other_kinds_ignore_the_templates_for_state() {
    assert_eq!(cases_of(&with_state(terse()), 2), cases_of(&terse(), 2));
    assert_eq!(random_cases(&with_state(terse()), 200), random_cases(&terse(), 200));
}

#[test]
fn a_language_with_no_variables_gets_programs_in_all_four_places() {
    let mut places: HashMap<(bool, bool), usize> = HashMap::new();
    for case in stateful_cases(&terse(), 1000) {
        assert!(!case.expected().is_empty() && !case.source().contains('$'));
        let program = parse(case.source());
        let is_only = |block: &[Node], construct| {
            block[0].construct == construct && block[1..].iter().all(|it| it.construct == Print)
        };
        let in_try = is_only(&program, TryCatch);
        let in_function = is_only(if in_try { &program[0].body } else { &program }, Call);
        *places.entry((in_function, in_try)).or_default() += 1;
    }
    assert!(places.len() == 4 && places.values().all(|&count| count > 100), "{places:?}");
}

#[test]
fn a_batch_has_at_most_twelve_programs_at_the_top_level_and_no_other_kind() {
    let language = with_state(terse());
    let cases = [cases_of(&language, 0), stateful_cases(&language, 300)].concat();
    let mut counts = Vec::new();
    let report = Runner::new().batch(1000).run(cases, |source| {
        let program = parse(source);
        let declares = |node: &&Node| {
            node.construct == Variable
                || node
                    .body
                    .first()
                    .is_some_and(|it| node.construct == TryCatch && it.construct == Variable)
        };
        counts.push(program.iter().filter(declares).count());
        output_of(source, None)
    });
    assert!(report.passed() && report.ran() == 305);
    let [full @ .., 0, _] = &counts[..] else { panic!("{counts:?}") };
    assert!(full.len() > 5 && full.iter().all(|&count| count == 12), "{counts:?}");
}

#[test]
fn a_stateful_program_can_be_a_known_failure() {
    let vm = |source: &str| output_of(source, Some(Bug::ReadsLate(Throw)));
    let (_folder, path) = crate::known::list_of("");
    let runner = Runner::new().batch(20).known_failures(&path);
    let cases = stateful_cases(&with_state(terse()), 200);
    assert!(!runner.run(cases.clone(), vm).passed());
    assert!(runner.clone().overwrite().run(cases.clone(), vm).passed());
    assert!(runner.run(cases, vm).passed());
    assert!(std::fs::read_to_string(path).unwrap().starts_with("stateful program "));
}

#[test]
fn a_template_for_state_needs_its_placeholders_and_a_variable() {
    let error = |language: Language| language.stateful_cases(0..0).err().unwrap().to_string();
    for (construct, template) in STATE {
        for placeholder in ["<variable>", "<value>", "<body>"] {
            let (wrong, fault) = match template.contains(placeholder) {
                true => (template.replace(placeholder, "x"), "lacks"),
                false => (format!("{template}{placeholder}"), "has"),
            };
            let start = format!("a template for `{construct:?}` {fault} `{placeholder}`");
            let message = error(with_state(terse()).with(construct, &wrong));
            assert!(
                message.starts_with(&start) && message.ends_with(&format!("{wrong:?}")),
                "{message}"
            );
        }
        if construct != Variable {
            let start =
                format!("the language has a template for `{construct:?}`, but none for `Variable`");
            assert!(error(terse().with(construct, template)).starts_with(&start));
        }
    }
}

#[test]
fn forbid_takes_an_exit_with_a_variable_for_the_plain_one() {
    let forbidding = |exit| stateful_cases(&with_state(terse()).forbid(exit, OutOf::Finally), 50);
    assert_eq!(forbidding(ThrowVariable), forbidding(Throw));
    assert_eq!(forbidding(ReturnVariable), forbidding(Return));
    assert!(terse().forbid(ThrowVariable, OutOf::Try).stateful_cases(0..1).is_err());
}
