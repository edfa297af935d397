//! A program written against the fifth release, `4016226`: every public item and trait of
//! `extab-conformance`, and a digest of the cases that it makes.
//!
//! Never edit this file. If it stops compiling or passing, so do users' programs. `.ci/run` checks
//! it against its checksum.

#![deny(warnings)]

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::Path;
use std::process::Command;
use std::rc::Rc;
use std::{io, iter};

use extab_conformance::Construct::{
    Break, Call, Continue, Local, Loop, Main, Print, Resource, Return, Throw, TryCatch,
    TryCatchFinally, TryFinally,
};
use extab_conformance::{
    Case, Construct, Failure, Language, LanguageError, Report, run, run_command,
};

/// The shell has no exceptions, so a subshell that exits with the number stands in for a throw.
fn shell() -> Language {
    Language::new()
        .with(Print, "echo <n>")
        .with(Throw, "exit <n>")
        .with(TryCatch, "( <body> ) || { echo $?; <catch>; }")
}

fn with_every_construct() -> Language {
    Language::default()
        .with(Main, "main:\n\t<body>\nend")
        .with(Print, "p<n>")
        .with(Throw, "throw<n>")
        .with(TryCatch, "try<n>{<body>}catch{<catch>}")
        .with(TryFinally, "try<n>:\n  <body>\nfinally:\n    <finally>")
        .with(TryCatchFinally, "try<n>{<body>}catch{<catch>}finally{<finally>}")
        .with(Loop, "loop<n>{<body>}")
        .with(Break, "break<n>")
        .with(Continue, "continue<n>")
        .with(Call, "call<n>{<body>}")
        .with(Return, "return<n>")
        .with(Local, "local<n>{<body>}")
        .with(Resource, "resource<n>{<body>}")
}

/// How many cases there are, and FNV-1a of all that they show, in their order.
fn digest(language: &Language, depth: u32) -> (usize, u64) {
    let (mut count, mut hash) = (0, 0xcbf2_9ce4_8422_2325_u64);
    for case in language.cases(depth).unwrap() {
        let expected = case.expected().iter().flat_map(|number| number.to_le_bytes());
        let texts = [case.name(), "\0", case.source(), "\0"].concat().into_bytes();
        for byte in texts.into_iter().chain(expected).chain([case.jumps_out_of_finally().into()]) {
            hash = (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        }
        count += 1;
    }
    (count, hash)
}

#[test]
fn a_language_has_the_same_cases() {
    let second_templates = with_every_construct()
        .with(Main, "MAIN{<body>}")
        .with(Print, "P<n>")
        .with(TryFinally, "TRY{<body>}FINALLY{<finally>}")
        .with(Break, "BREAK")
        .with(Call, "CALL{<body>}")
        .with(Return, "RETURN<n>");
    let digests = [
        digest(&with_every_construct(), 3),
        digest(&with_every_construct().without(Call), 3),
        digest(&shell(), 3),
        digest(&second_templates, 2),
    ];
    let released = [
        (35_013, 0x1e56_34ed_5c60_b0e7),
        (12_861, 0x1235_a239_8097_961c),
        (67, 0xdcdc_8f8c_a3fd_a48d),
        (11_444, 0xba08_6978_9fa7_1592),
    ];
    assert_eq!(digests, released);
}

/// A later release may correct a prelude, so the digests leave it out.
#[test]
fn the_ready_made_languages_have_the_same_cases() {
    let languages = [Language::javascript(), Language::python(), Language::ruby()];
    let digests = languages.clone().map(|language| digest(&language.without(Main), 3));
    let released = [
        (38_504, 0xbde5_d38e_8d25_e584),
        (46_239, 0x77ab_89b7_3bf2_190f),
        (52_091, 0x182e_0e70_45c1_b074),
    ];
    assert_eq!(digests, released);
    for language in languages {
        let whole: Vec<Case> = language.cases(1).unwrap().collect();
        let bare: Vec<Case> = language.without(Main).cases(1).unwrap().collect();
        assert!(whole.iter().map(Case::name).eq(bare.iter().map(Case::name)));
        assert!(
            iter::zip(whole, bare).all(|(whole, bare)| whole.source().ends_with(bare.source()))
        );
    }
}

#[test]
fn the_types_have_their_traits() {
    fn is_plain<T>()
    where
        T: Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static,
    {
    }
    fn has<Key: Copy + Eq + Hash, Value: Eq, Text: Display, Wrong: Error + Eq>() {}
    fn outlives_its_language(_: impl Iterator<Item = Case> + Send + Unpin + 'static) {}
    is_plain::<(Construct, Language, LanguageError, Case, Report, Failure)>();
    has::<Construct, Case, Report, LanguageError>();
    outlives_its_language(shell().cases(u32::MAX).unwrap());
}

#[test]
fn a_case_is_equal_to_itself_in_a_larger_language() {
    let large: Vec<Case> = with_every_construct().cases(2).unwrap().collect();
    let mut small = with_every_construct().without(Loop).cases(1).unwrap();
    assert!(small.all(|case| large.contains(&case)));
    assert_ne!(large[0], large[1]);
}

#[test]
fn a_wrong_language_is_an_error() {
    for wrong in [shell().without(Throw), shell().with(Loop, "x"), shell().with(Print, "<n><body>")]
    {
        let error: LanguageError = wrong.cases(1).err().unwrap();
        assert!(!error.to_string().is_empty());
    }
}

#[test]
fn run_calls_the_vm_once_for_each_case_in_order() {
    let cases: Vec<Case> = with_every_construct().cases(1).unwrap().collect();
    // Neither the cases nor the VM need be `Send`.
    let (local, mut calls) = (Rc::new(cases.clone()), 0);
    let report: Report = run((0..cases.len()).map(|position| local[position].clone()), |source| {
        let case = &local[calls];
        calls += 1;
        assert_eq!(source, case.source());
        match calls {
            3 => panic!("a bug"),
            9 => "wrong".into(),
            _ => case.expected().iter().map(|number: &u32| format!("{number}\n")).collect(),
        }
    });
    let failures: &[Failure] = report.failures();
    let failed: Vec<(&Case, &str)> = failures.iter().map(|it| (it.case(), it.output())).collect();
    assert_eq!(failed, [(&cases[2], ""), (&cases[8], "wrong")]);
    assert_eq!((report.passed(), report.ran(), calls), (false, cases.len(), cases.len()));
    assert!(report.to_string().contains(cases[2].name()));
    assert!(!run([], |_| String::new()).passed());
}

#[test]
#[cfg(unix)]
fn run_command_gives_the_program_as_a_file_and_as_standard_input() -> io::Result<()> {
    let cases = || shell().cases(1).unwrap();
    let from_copy = |path: &Path| {
        assert_eq!(path.extension(), None);
        std::fs::copy(path, path.with_extension("sh")).unwrap();
        let mut command = Command::new("sh");
        command.arg(path.with_extension("sh"));
        command
    };
    assert!(run_command(cases(), from_copy)?.passed());
    let report = run_command(cases(), |_| Command::new("sh"))?;
    assert_eq!((report.passed(), report.ran()), (true, cases().count()));
    let report = run_command(cases(), |_| Command::new("false"))?;
    assert!(report.failures().iter().map(|failure| failure.case().clone()).eq(cases()));
    Ok(())
}

#[test]
fn a_command_that_cannot_start_is_an_error() {
    let missing = |_: &Path| Command::new("no-such-vm");
    let error: io::Error = run_command(shell().cases(0).unwrap(), missing).unwrap_err();
    assert_eq!(error.kind(), io::ErrorKind::NotFound);
}
