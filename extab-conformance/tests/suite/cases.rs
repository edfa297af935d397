//! Which programs are made, what they are called, and what they must print.

use std::collections::HashSet;

use extab_conformance::Case;
use extab_conformance::Construct::*;

use crate::{cases_of, named, terse, with_second_templates};

fn on_one_line(case: &Case) -> String {
    case.source().trim_end().replace('\n', " ")
}

#[test]
fn the_simplest_cases() {
    let cases = cases_of(&terse(), 0);
    let shown: Vec<_> =
        cases.iter().map(|it| (it.name(), on_one_line(it), it.expected())).collect();
    let expected: [(&str, &str, &[u32]); 5] = [
        ("`print`", "try{call{p3} p4}catch{p5}", &[3, 0, 4]),
        (
            "`print`, with a throw at the very end",
            "try{call{p3} p4 throw5}catch{p6}",
            &[3, 0, 4, 5, 6],
        ),
        ("`throw`", "try{call{p3 throw4} p5}catch{p6}", &[3, 4, 6]),
        ("`return`", "try{call{p3 return4} p5}catch{p6}", &[3, 4, 5]),
        (
            "`return`, with a throw at the very end",
            "try{call{p3 return4} p5 throw6}catch{p7}",
            &[3, 4, 5, 6, 7],
        ),
    ];
    assert_eq!(shown, expected.map(|(name, source, printed)| (name, source.into(), printed)));
}

/// Users leave out known failures by name, so none of these rows may ever change. Between them they
/// have every word that a name can have.
#[test]
fn a_name_always_means_the_same_program() {
    let rows: [(&str, &str, &[u32]); 9] = [
        (
            "`return` in the body of `try`-`catch`-`finally`, with a throw in the `finally`",
            "try{p4 return5}catch{p6}finally{p7 throw8} p9} p10}catch{p11}",
            &[4, 7, 8, 11],
        ),
        (
            "`throw` #2 in the body of `try`-`catch`, with a throw in the `catch`, in the scope of a resource",
            "resource3{try{p5 THROW6}catch{p7 throw8} p9} p10} p11}catch{p12}",
            &[5, 6, 7, 3, 8, 12],
        ),
        (
            "`continue` in the `finally` of `try`-`finally` (reached by `break`) in a loop #2",
            "LOOP{try{p5 break}finally{p7 continue} p9} p10} p11}catch{p12}",
            &[5, 7, 5, 7, 10, 0, 11],
        ),
        (
            "`break` in the `finally` of `try`-`finally` (reached by `throw`) in a loop",
            "loop{try{p5 throw6}finally{p7 break} p9} p10} p11}catch{p12}",
            &[5, 7, 10, 0, 11],
        ),
        (
            "`return` in the `finally` of `try`-`finally` (reached by `return`) in a call",
            "call{try{p5 return6}finally{p7 return8} p9} p10} p11}catch{p12}",
            &[5, 7, 8, 10, 0, 11],
        ),
        (
            "`print` #2 in the `catch` of `try`-`catch` in the scope of a local, with a throw after that",
            "local3{try{p5 throw6}catch{P7} p8} p9 throw10} p11}catch{p12}",
            &[5, 6, 7, 8, 3, 9, 10, 12],
        ),
        (
            "`return` in the scope of a local in the `finally` of `try`-`finally`",
            "try{p4}finally{local5{p6 return7} p8} p9} p10}catch{p11}",
            &[4, 6, 7, 10],
        ),
        (
            "`break` #2 in the scope of a resource in a loop, with a throw at the very end",
            "loop{resource4{p5 BREAK} p7} p8} p9 throw10}catch{p11}",
            &[5, 4, 8, 0, 9, 10, 11],
        ),
        ("`throw`, in `main` #2", "p3 throw4} p5}catch{p6}}", &[3, 4, 6]),
    ];
    for (name, source, expected) in rows {
        let case = named(&with_second_templates(), name);
        let whole = on_one_line(&case);
        let (_, inside_function) = whole.split_once("try{call{").unwrap();
        assert_eq!((inside_function, case.expected()), (source, expected), "{name}");
    }
}

#[test]
fn names_and_programs_are_unique() {
    for cases in [cases_of(&terse(), 3), cases_of(&with_second_templates(), 2)] {
        let names: HashSet<_> = cases.iter().map(Case::name).collect();
        let sources: HashSet<_> = cases.iter().map(Case::source).collect();
        assert_eq!([names.len(), sources.len()], [cases.len(); 2]);
    }
}

#[test]
fn a_case_is_the_same_at_any_depth_and_in_a_larger_language() {
    let (small, large) = (cases_of(&terse(), 2), cases_of(&terse(), 3));
    assert_eq!(small, large[..small.len()]);
    let in_smaller_language = cases_of(&terse().without(Loop).without(TryFinally), 2);
    assert!(in_smaller_language.iter().all(|case| small.contains(case)));
}

#[test]
fn each_template_is_tried_in_every_position() {
    let cases = cases_of(&with_second_templates(), 2);
    let sources: HashSet<String> = cases.iter().map(on_one_line).collect();
    let mut tried = 0;
    for case in cases.iter().filter(|case| !case.name().contains('#')) {
        let source = on_one_line(case);
        assert!(sources.contains(&format!("MAIN{{{source}}}")));
        for (start, _) in source.match_indices("loop") {
            assert!(sources.contains(&format!("{}LOOP{}", &source[..start], &source[start + 4..])));
        }
        if ["`print`", "`throw`", "`break`"].iter().any(|ending| case.name().starts_with(ending)) {
            let second = case.name()[1..].replacen('`', "` #2", 1);
            assert!(cases.iter().any(|other| other.name()[1..] == second), "{second}");
            tried += 1;
        }
    }
    assert!(tried > 1000, "{tried}");
}

#[test]
fn each_print_that_runs_is_followed_by_a_throw_in_some_case() {
    let cases = cases_of(&terse(), 2);
    let sources: Vec<String> = cases.iter().map(on_one_line).collect();
    for (case, source) in cases.iter().zip(&sources).filter(|(it, _)| !it.name().contains("with")) {
        // A throw in the outermost `catch` would be uncaught.
        let (guarded, _) = source.rsplit_once("}catch{").unwrap();
        for number in case.expected() {
            let ends =
                [' ', '}'].map(|next| format!("{guarded} ").find(&format!("p{number}{next}")));
            let Some(start) = ends.into_iter().flatten().next() else { continue };
            let wanted = format!("{}p{number} throw", &source[..start]);
            assert!(sources.iter().any(|other| other.starts_with(&wanted)), "{wanted}");
        }
    }
}

/// Reads the answer off the source, by the words that open its braces.
fn has_jump_out_of_finally(source: &str) -> bool {
    let mut open: Vec<&str> = Vec::new();
    source.split_inclusive(['{', '}', '\n']).any(|word| {
        let target = if word.starts_with("return") { "call{" } else { "loop{" };
        let is_jump = ["return", "break", "continue"].iter().any(|jump| word.starts_with(jump));
        let mut left = open.iter().rev().take_while(|&&block| block != target);
        let found = is_jump && left.any(|&block| block == "finally{");
        match word.chars().last() {
            Some('{') => open.push(word),
            Some('}') => _ = open.pop(),
            _ => {}
        }
        found
    })
}

#[test]
fn a_case_knows_whether_it_jumps_out_of_a_finally() {
    let cases = cases_of(&terse(), 3);
    for case in &cases {
        let expected = has_jump_out_of_finally(case.source());
        assert_eq!(case.jumps_out_of_finally(), expected, "{}", case.name());
    }
    assert!(cases.iter().filter(|case| case.jumps_out_of_finally()).count() > 1000);
}

#[test]
fn any_depth_starts_at_once() {
    let first: Vec<_> = terse().cases(u32::MAX).unwrap().take(5).collect();
    assert_eq!(first, cases_of(&terse(), 0));
}
