//! Templates, and the errors for wrong ones.

use extab_conformance::Construct::{self, *};
use extab_conformance::{Case, Failure, Language, LanguageError, OutOf, Report, Runner};

use crate::{cases_of, named, terse};

fn error_of(language: Language) -> String {
    language.cases(1).err().expect("an error").to_string()
}

#[test]
fn a_required_construct_is_named_when_it_is_missing() {
    for construct in [Print, Throw, TryCatch] {
        assert_eq!(
            error_of(terse().without(construct)),
            format!("the language lacks a template for `{construct:?}`, which every case needs")
        );
    }
    let error = Language::default().cases(0).err().unwrap();
    assert_eq!(format!("{error:?}"), format!("LanguageError({error})"));
}

#[test]
fn each_missing_placeholder_is_named_with_its_construct() {
    let needs: [(Construct, &[&str]); 11] = [
        (Main, &["<body>"]),
        (Print, &["<n>"]),
        (Throw, &["<n>"]),
        (TryCatch, &["<body>", "<catch>"]),
        (TryFinally, &["<body>", "<finally>"]),
        (TryCatchFinally, &["<body>", "<catch>", "<finally>"]),
        (Loop, &["<body>"]),
        (Call, &["<body>"]),
        (Return, &["<n>"]),
        (Local, &["<n>", "<body>"]),
        (Resource, &["<n>", "<body>"]),
    ];
    for (construct, placeholders) in needs {
        let whole = placeholders.join(" ");
        assert!(terse().with(construct, &whole).cases(1).is_ok());
        for placeholder in placeholders {
            let template = whole.replace(placeholder, "x");
            assert_eq!(
                error_of(terse().with(construct, &template)),
                format!("a template for `{construct:?}` lacks `{placeholder}`: {template:?}")
            );
        }
    }
}

#[test]
fn a_block_that_the_construct_does_not_have_is_an_error() {
    assert_eq!(
        error_of(terse().with(TryFinally, "<body> <catch> <finally>")),
        "a template for `TryFinally` has `<catch>`, but that construct has no such block: \
         \"<body> <catch> <finally>\""
    );
}

#[test]
fn a_block_gets_the_indentation_of_its_placeholders_line() {
    let language = Language::new()
        .with(Main, "main:\n\t<body>\nend")
        .with(Print, "a<n>\n b<n>")
        .with(Throw, "throw <n>")
        .with(TryCatch, "try:\n  do <body> done\ncatch: <catch>");
    assert_eq!(
        named(&language, "`throw`").source(),
        "main:\n\ttry:\n\t  do a2\n\t   b2\n\t  throw 3 done\n\tcatch: a4\n\t b4\nend"
    );
}

#[test]
fn other_text_is_copied_and_a_placeholder_may_repeat() {
    let language =
        terse().without(Call).with(Main, "Vec<T> <<n>> < n> <bod <N> {é} \r\n<body>|<body><");
    assert_eq!(
        named(&language, "`print`").source(),
        "Vec<T> <0> < n> <bod <N> {é} \r\ntry{p2}catch{p3}|try{p2}catch{p3}<"
    );
}

#[test]
fn a_construct_with_no_template_or_no_target_is_never_used() {
    let uses = |language: &Language, word: &str| {
        cases_of(language, 2).iter().any(|case| case.source().contains(word))
    };
    for (construct, words) in [
        (Loop, &["loop", "break", "continue"][..]),
        (Call, &["call", "return"]),
        (Break, &["break"]),
        (Continue, &["continue"]),
        (Return, &["return"]),
        (Local, &["local"]),
        (Resource, &["resource"]),
    ] {
        for word in words {
            assert!(uses(&terse(), word) && !uses(&terse().without(construct), word), "{word}");
        }
    }
    assert!(!uses(&terse().without(TryFinally).without(TryCatchFinally), "finally"));
}

#[test]
fn a_template_that_is_copied_to_the_wrong_construct_hides_no_case() {
    let language = terse().without(Continue).with(Continue, "break");
    let [right, wrong] =
        ["`break` in a loop", "`continue` in a loop"].map(|it| named(&language, it));
    assert!(right.source() == wrong.source() && right.expected() != wrong.expected());
}

#[test]
fn without_removes_every_template_of_a_construct() {
    let language = Language::ruby().without(Loop).with(Loop, "2.times { <body> }");
    let cases = cases_of(&language, 1);
    assert!(cases.iter().any(|case| case.source().contains("2.times")));
    assert!(!cases.iter().any(|it| it.source().contains("while") || it.source().contains("each")));
}

#[test]
fn the_types_and_the_cases_can_go_to_another_thread() {
    fn is_shareable<T: Clone + std::fmt::Debug + Send + Sync + 'static>() {}
    is_shareable::<(Construct, Language, LanguageError, Case, Report, Failure, OutOf, Runner)>();
    let cases = terse().cases(0).unwrap().chain(terse().random_cases(0..2).unwrap());
    assert_eq!(std::thread::spawn(|| cases.count()).join().unwrap(), 7);
}
