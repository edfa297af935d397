//! The text of a report.

use extab_conformance::Construct::*;
use extab_conformance::{Case, Language};

use crate::{cases_of, right_output, run_with, terse};

/// The report on a VM that prints nothing for the cases that `is_wrong` picks.
fn report_on(cases: &[Case], is_wrong: impl Fn(&str) -> bool) -> String {
    let vm = |case: &Case| if is_wrong(case.name()) { String::new() } else { right_output(case) };
    run_with(cases, vm).to_string()
}

/// The names in a report, whether they are shown in full or not.
fn names_in(report: &str) -> Vec<&str> {
    let lines = report.lines().map(|line| line.trim_start_matches("- "));
    let names = lines.filter(|line| line.starts_with('`'));
    names.map(|line| line.trim_end_matches(" (1 failure)")).collect()
}

#[test]
fn a_run_that_passes_takes_one_line() {
    let cases = cases_of(&terse(), 2);
    assert_eq!(report_on(&cases[..1005], |_| false), "1,005 cases ran correctly.");
    assert_eq!(report_on(&cases[..1], |_| false), "1 case ran correctly.");
}

#[test]
fn a_failure_shows_its_program_and_the_first_difference() {
    let cases = cases_of(&terse(), 1);
    let report = run_with(&cases, |case| match case.name() {
        "`break` in a loop" => "4 4 \u{1b}[0m5".into(),
        _ => right_output(case),
    });
    let expected = "\
1 of 85 cases ran wrongly. This is the smallest failure.

`break` in a loop
    try{call{loop{p4
    break}
    p6}
    p7}catch{p8}
expected  4 6 0 7
 printed  4 4 \\u{1b}[0m5
            ^
This accounts for 1 failure.";
    assert_eq!(report.to_string(), expected);
    assert!(expected.contains(&format!("\n\n{}\nThis accounts", report.smallest()[0])));
}

#[test]
fn long_output_keeps_its_first_difference_and_its_end() {
    let cases = cases_of(&terse(), 0);
    let looping = |case: &Case| format!("{} {}out of fuel", right_output(case), "é ".repeat(500));
    let report = run_with(&cases[..1], looping).to_string();
    let printed = report.lines().find(|line| line.starts_with(" printed")).unwrap();
    let (start, end) = ("é ".repeat(60), " é".repeat(34));
    assert_eq!(printed, format!(" printed  3 0 4 {start}…{end} out of fuel"));
}

#[test]
fn a_long_run_of_right_numbers_is_cut_before_the_first_difference() {
    let case = crate::random_cases(&terse(), 500)
        .into_iter()
        .max_by_key(|it| it.expected().len())
        .unwrap();
    assert!(case.expected().len() > 40);
    let report = extab_conformance::run([case.clone()], |_| right_output(&case) + "nil");
    let text = report.failures()[0].to_string();
    let [.., expected, printed, mark] = text.lines().collect::<Vec<_>>()[..] else { panic!() };
    assert!(expected.starts_with("expected  … ") && printed.ends_with(" nil"), "{text}");
    assert_eq!(mark.chars().count(), printed.chars().count() - 2);
}

#[test]
fn an_error_of_several_lines_keeps_them() {
    let rows = (0..40).map(|offset| format!("{offset:>6}  Push(1)"));
    let listing: Vec<String> =
        ["error: the stack is empty".into()].into_iter().chain(rows).collect();
    let kept = listing.join("\n          ");
    let cases = &cases_of(&terse(), 0)[..1];
    let text = run_with(cases, |_| format!("3\n{}", listing.join("\n"))).to_string();
    assert!(text.contains(&format!(" printed  3\n            ^\nand then  {kept}\n")), "{text}");
    let text = run_with(cases, |_| panic!("{}", listing.join("\n"))).to_string();
    assert!(text.contains(&format!(" message  {kept}\n")), "{text}");
}

#[test]
fn a_case_is_left_out_if_some_of_its_constructs_fail_alone() {
    let mut cases = cases_of(&terse(), 3);
    let is_wrong = |name: &str| {
        let local_in_loop = name.split_once("local").is_some_and(|(_, out)| out.contains("loop"));
        name.contains("resource") && name.starts_with("`return`") || local_in_loop
    };
    let smallest =
        ["`return` in the scope of a resource", "`print` in the scope of a local in a loop"];
    assert_eq!(names_in(&report_on(&cases, is_wrong)), smallest);
    cases.reverse();
    assert_eq!(names_in(&report_on(&cases, is_wrong)), smallest);
}

#[test]
fn the_order_and_the_templates_of_constructs_tell_nests_apart() {
    let cases = cases_of(&terse().with(Loop, "LOOP{<body>}"), 2);
    let wrong = [
        "`print` in a loop in a call",
        "`print` in a loop #2 in a call",
        "`print` in a call in a loop",
    ];
    let report = report_on(&cases, |name| wrong.contains(&name));
    assert_eq!(names_in(&report), [wrong[2], wrong[0], wrong[1]]);
}

#[test]
fn only_the_simplest_cases_put_the_templates_in_doubt() {
    let advice = "\nEven the simplest cases fail, so check the templates and the command first.\n";
    let cases = cases_of(&terse(), 1);
    assert!(report_on(&cases, |_| true).contains(advice));
    assert!(report_on(&cases, |name| name == "`throw`").contains(advice));
    let cases = cases_of(&terse().with(Throw, "THROW<n>"), 1);
    assert!(!report_on(&cases, |name| !["`print`", "`throw`"].contains(&name)).contains(advice));
}

#[test]
fn a_bug_in_a_second_template_hides_no_other() {
    let cases = cases_of(&terse().with(Throw, "THROW<n>"), 1);
    let report = report_on(&cases, |name| name.contains("#2") || name.contains("loop"));
    assert_eq!(names_in(&report), ["`throw` #2", "`print` in a loop"]);
}

#[test]
fn a_few_are_shown_and_the_rest_are_named_or_counted_within_120_lines() {
    let long_prelude = format!("{}<body>", "prelude\n".repeat(500));
    for (language, in_full) in [(terse(), 3), (terse().with(Main, &long_prelude), 1)] {
        let cases = one_case_for_each_nest_of_three(&language);
        let report = report_on(&cases, |_| true);
        assert_eq!(report.lines().count(), 120);
        assert_eq!(report.matches("\nexpected  ").count(), in_full);
        let unnamed = 7 * 7 * 7 - names_in(&report).len();
        assert!(report.ends_with(&format!("\n- and {unnamed} more")), "{report}");
        assert_eq!(report.contains("\n    (from line 4"), in_full == 1);
    }
}

#[test]
fn a_failure_that_is_printed_by_itself_has_its_whole_program() {
    let language = terse().with(Main, &format!("{}<body>", "prelude\n".repeat(500)));
    let report = run_with(&cases_of(&language, 0), |_| String::new());
    assert_eq!(report.failures()[0].to_string().matches("    prelude\n").count(), 500);
}

fn one_case_for_each_nest_of_three(language: &Language) -> Vec<Case> {
    let is_plain = |name: &str| {
        name.starts_with("`print`")
            && name.matches(" in ").count() == 3
            && ["with", "`catch` of", "`finally` of"].iter().all(|words| !name.contains(words))
    };
    language.cases(3).unwrap().filter(|case| is_plain(case.name())).collect()
}
