//! `Language::forbid`, and that every program is valid in its language.

use extab_conformance::Construct::{self, *};
use extab_conformance::{Case, Language, OutOf, run};
use proptest::prelude::*;
use proptest::sample::subsequence;
use proptest::test_runner::RngSeed;

use crate::tree::{exits_of, has_exit, parse, statements};
use crate::walker::{output_of, walk};
use crate::{cases_of, random_cases, terse, with_second_templates};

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
        let message = format!("`forbid({exit:?}, OutOf::{out_of:?})` is not possible: {reason}");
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
}
