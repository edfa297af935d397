//! `Language::forbid`, and that every program is valid in its language.

use extab_conformance::Construct::{self, *};
use extab_conformance::{Case, Language, OutOf, Runner, run};
use proptest::prelude::*;
use proptest::sample::subsequence;
use proptest::test_runner::RngSeed;

use crate::state_walker;
use crate::tree::{Node, exits_of, has_exit, parse, statements};
use crate::walker::{output_of, walk};
use crate::{STATE, cases_of, random_cases, terse, with_second_templates, with_state};

type Rule = (Construct, OutOf);

fn all_rules() -> Vec<Rule> {
    let parts = [OutOf::Try, OutOf::Catch, OutOf::Finally];
    let rules =
        [Throw, Break, Continue, Return].into_iter().flat_map(|it| parts.map(|part| (it, part)));
    rules.filter(|&rule| rule != (Throw, OutOf::Try)).collect()
}

#[test]
fn a_rule_takes_out_just_the_nests_that_break_it_and_renames_none() {
    let all = cases_of(&terse(), 2);
    for (exit, out_of) in all_rules() {
        let mut obeying = all.clone();
        obeying.retain(|case| !has_exit(&parse(case.source()), exit, out_of));
        assert!(obeying.len() < all.len());
        assert_eq!(cases_of(&terse().forbid(exit, out_of), 2), obeying);
    }
}

#[test]
fn a_rule_takes_no_other_exit_out_of_the_random_programs() {
    for forbidden in all_rules() {
        let cases = random_cases(&terse().forbid(forbidden.0, forbidden.1), 200);
        let programs: Vec<_> = cases.iter().map(|case| parse(case.source())).collect();
        for (exit, out_of) in all_rules() {
            let is_used = programs.iter().any(|program| has_exit(program, exit, out_of));
            assert_eq!(is_used, (exit, out_of) != forbidden, "{exit:?} out of {out_of:?}");
        }
    }
}

#[test]
fn what_cannot_be_forbidden_is_an_error() {
    for (exit, out_of, reason) in [
        (Throw, OutOf::Try, "every case needs a `try` whose body can throw"),
        (Loop, OutOf::Catch, "only `Break`, `Continue`, `Return` and `Throw` can leave a block"),
    ] {
        let language = terse().forbid(exit, out_of);
        let message = format!("`{exit:?}` cannot be forbidden to leave `{out_of:?}`: {reason}");
        assert_eq!(language.cases(1).err().unwrap().to_string(), message);
        assert_eq!(language.random_cases(0..0).err().unwrap().to_string(), message);
    }
}

#[test]
fn a_construct_that_the_language_lacks_may_be_forbidden() {
    let language = terse().without(Break);
    assert_eq!(cases_of(&language.clone().forbid(Break, OutOf::Try), 2), cases_of(&language, 2));
}

fn assert_is_valid(source: &str, lacking: &[Construct], rules: &[Rule]) {
    let program = parse(source.strip_prefix("MAIN{").map_or(source, |it| &it[..it.len() - 1]));
    assert_eq!(exits_of(&program), [], "{source}");
    assert!(statements(&program).iter().all(|it| !lacking.contains(&it.construct)), "{source}");
    assert!(!rules.iter().any(|&(exit, out_of)| has_exit(&program, exit, out_of)), "{source}");
    let [guard] = &program[..] else { panic!("{source}") };
    assert_eq!(guard.construct, TryCatch, "{source}");
    let is_outside_a_function =
        guard.body.iter().any(|it| it.construct != Call && !it.body.is_empty());
    assert!(lacking.contains(&Call) || !is_outside_a_function, "{source}");
    let outside = source.split_once("call{").map_or(source, |(before, _)| before);
    assert!(lacking.contains(&Call) || !outside.contains("THROW"), "{source}");
}

/// Checks that each variable is declared once, and is used only in its scope and in its own function.
fn assert_is_scoped(block: &[Node], in_scope: &[u32], declared: &mut Vec<u32>) {
    for node in block {
        let mut in_scope = if node.construct == Call { Vec::new() } else { in_scope.to_vec() };
        if node.construct == Variable {
            assert!(!declared.contains(&node.variable.unwrap()));
            declared.extend(node.variable);
            in_scope.extend(node.variable);
        }
        assert!(node.variable.is_none_or(|it| in_scope.contains(&it)));
        for block in [&node.body, &node.catch, &node.finally] {
            assert_is_scoped(block, &in_scope, declared);
        }
    }
}

fn has_only_first_templates_outside_functions(block: &[Node]) -> bool {
    block.iter().all(|node| {
        let inside = [&node.body, &node.catch, &node.finally];
        node.is_first_template
            && (node.construct == Call
                || inside.into_iter().all(|it| has_only_first_templates_outside_functions(it)))
    })
}

fn assert_is_valid_with_state(source: &str, lacking: &[Construct], rules: &[Rule]) {
    let program = parse(source.strip_prefix("MAIN{").map_or(source, |it| &it[..it.len() - 1]));
    assert!(exits_of(&program).iter().all(|&exit| exit == Throw), "{source}");
    assert!(!state_walker::walk(&program, None).printed.contains(&u32::MAX), "uncaught: {source}");
    assert!(statements(&program).iter().all(|it| !lacking.contains(&it.construct)), "{source}");
    assert!(!rules.iter().any(|&(exit, out_of)| has_exit(&program, exit, out_of)), "{source}");
    assert!(
        lacking.contains(&Call) || has_only_first_templates_outside_functions(&program),
        "{source}"
    );
    assert_is_scoped(&program, &[], &mut Vec::new());
}

const OPTIONAL: &[Construct] =
    &[TryFinally, TryCatchFinally, Loop, Break, Continue, Call, Return, Local, Resource];

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 150,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    /// The VM fails programs at whim, so that shrinking tries many steps and takes some.
    #[test]
    fn every_generated_or_shrunk_program_is_valid(
        lacking in subsequence(OPTIONAL, 0..=5),
        rules in subsequence(all_rules(), 0..=11),
        start in 0..u64::MAX - 30,
    ) {
        let language = lacking.iter().copied().fold(with_second_templates(), Language::without);
        let language = rules.iter().fold(language, |it, &(exit, out_of)| it.forbid(exit, out_of));
        let cases: Vec<Case> = language.random_cases(start..start + 30).unwrap().collect();
        let mut sources = Vec::new();
        let report = run(cases.clone(), |source| {
            sources.push(source.to_owned());
            if source.len() % 3 == 0 { String::new() } else { output_of(source, &[]) }
        });
        sources.iter().for_each(|source| assert_is_valid(source, &lacking, &rules));
        prop_assert_eq!(sources.len() > cases.len(), !report.passed());
        for case in cases.iter().chain(report.smallest().iter().map(|it| it.case())) {
            prop_assert_eq!(walk(&parse(case.source()), &[]).printed, case.expected());
        }
    }

    #[test]
    fn every_stateful_program_is_valid_alone_in_a_batch_and_when_shrunk(
        mut lacking in subsequence([OPTIONAL, &STATE.map(|it| it.0)].concat(), 0..=10),
        rules in subsequence(all_rules(), 0..=11),
        batch in 1..4_usize,
        start in 0..u64::MAX - 6,
    ) {
        if lacking.contains(&Variable) {
            lacking.extend(STATE.map(|it| it.0));
        }
        let language = with_state(with_second_templates()).with(Assign, "SET$<variable>=<value>");
        let language = lacking.iter().copied().fold(language, Language::without);
        let language = rules.iter().fold(language, |it, &(exit, out_of)| it.forbid(exit, out_of));
        let cases: Vec<Case> = language.stateful_cases(start..start + 6).unwrap().collect();
        let mut sources = Vec::new();
        let report = Runner::new().batch(batch).run(cases.clone(), |source| {
            sources.push(source.to_owned());
            if source.len() % 3 == 0 { "?".into() } else { state_walker::output_of(source, None) }
        });
        sources.iter().for_each(|source| assert_is_valid_with_state(source, &lacking, &rules));
        prop_assert!(report.failures().iter().all(|it| it.output() == "?"));
        prop_assert!(report.smallest().iter().all(|it| it.output() == "?"));
    }
}
