//! A program written against the sixth release, `8a409e7`: all that it added to `extab-conformance`, the
//! digests of its random programs, and its lists of known failures.
//!
//! Never edit this file. If it stops compiling or passing, so do users' programs. `.ci/run` checks
//! it against its checksum.

#![deny(warnings)]

use std::collections::HashMap;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::rc::Rc;
use std::time::Duration;
use std::{env, fs, io};

use extab_conformance::Construct::{
    Break, Call, Continue, Local, Loop, Main, Print, Resource, Return, Throw, TryCatch,
    TryCatchFinally, TryFinally,
};
use extab_conformance::{Case, Failure, Language, LanguageError, OutOf, Report, Runner};

/// The shell has no exceptions, so a subshell that exits with the number stands in for a throw.
fn shell() -> Language {
    Language::new()
        .with(Print, "echo <n>")
        .with(Throw, "exit <n>")
        .with(TryCatch, "( <body> ) || { echo $?; <catch>; }")
}

fn terse() -> Language {
    Language::new()
        .with(Print, "p<n>")
        .with(Throw, "throw<n>")
        .with(TryCatch, "try{<body>}catch{<catch>}")
        .with(TryFinally, "try{<body>}finally{<finally>}")
        .with(TryCatchFinally, "try{<body>}catch{<catch>}finally{<finally>}")
        .with(Loop, "loop{<body>}")
        .with(Break, "break")
        .with(Continue, "continue")
        .with(Call, "call{<body>}")
        .with(Return, "return<n>")
        .with(Local, "local<n>{<body>}")
        .with(Resource, "resource<n>{<body>}")
}

fn with_rules() -> Language {
    terse().forbid(Break, OutOf::Finally).forbid(Throw, OutOf::Catch).forbid(Return, OutOf::Try)
}

/// FNV-1a of the cases and what they print.
fn digest(cases: impl Iterator<Item = Case>) -> u64 {
    let text = |case: Case| format!("{}\0{}\0{:?}", case.name(), case.source(), case.expected());
    cases.flat_map(|case| text(case).into_bytes()).fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    })
}

/// A later release may correct a prelude, so the digests leave it out.
#[test]
fn a_seed_gives_the_same_program() {
    let languages = [
        terse()
            .with(Main, "<body>")
            .with(Main, "MAIN{<body>}")
            .with(Print, "P<n>")
            .with(Throw, "THROW<n>")
            .with(Loop, "LOOP{<body>}")
            .with(Break, "BREAK"),
        terse().without(Call).without(TryCatchFinally),
        with_rules(),
        Language::javascript().without(Main),
        Language::python(),
        Language::ruby(),
    ];
    let released = [
        0x9be3_3774_868f_9a2b,
        0xb454_76f8_4c08_9ee1,
        0xb83f_5a62_9d75_92ff,
        0x4137_4588_e0cc_3f63,
        0x6526_a575_9ec4_ebab,
        0x5bd7_bd25_5874_e5ab,
    ];
    assert_eq!(languages.map(|it| digest(it.random_cases(0..2000).unwrap())), released);
    let last = terse().random_cases(u64::MAX - 1..u64::MAX).unwrap().next().unwrap();
    assert_eq!(last.name(), "random program 18446744073709551614");
}

#[test]
fn forbid_leaves_the_same_nests() {
    assert_eq!(digest(with_rules().cases(2).unwrap()), 0x28fe_054d_ee85_a87b);
    for wrong in [terse().forbid(Throw, OutOf::Try), terse().forbid(Loop, OutOf::Catch)] {
        let error: LanguageError = wrong.random_cases(0..1).err().unwrap();
        assert_eq!(wrong.cases(0).err(), Some(error));
    }
}

#[test]
fn other_text_in_angle_brackets_is_copied() {
    let language = shell().without(Print).with(Print, "<variable><value><n>");
    assert!(language.cases(0).unwrap().all(|case| case.source().contains("<variable><value>2")));
}

#[test]
fn the_types_have_their_traits() {
    fn is_plain<T>()
    where
        T: Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static,
    {
    }
    fn has<Key: Copy + Eq + Hash, Options: Default, Text: Display>() {}
    fn outlives_its_language(_: impl Iterator<Item = Case> + Send + Unpin + 'static) {}
    is_plain::<(OutOf, Runner)>();
    has::<OutOf, Runner, Failure>();
    outlives_its_language(shell().random_cases(0..u64::MAX).unwrap());
}

fn cases() -> Vec<Case> {
    let language = terse().with(Throw, "THROW<n>");
    language.cases(0).unwrap().chain(language.random_cases(0..10).unwrap()).collect()
}

/// Runs `cases` on a VM that panics on each case with one of these names, and on any other program.
fn run_failing(runner: Runner, names: &[&str]) -> Report {
    let mut right = cases();
    right.retain(|case| !names.contains(&case.name()));
    // The VM need not be `Send`.
    let right: Rc<HashMap<&str, &Case>> =
        Rc::new(right.iter().map(|case| (case.source(), case)).collect());
    runner.run(cases(), |source| {
        let case = right.get(source).unwrap_or_else(|| panic!("a bug"));
        case.expected().iter().map(|number| format!("{number} ")).collect()
    })
}

fn names_of(failures: &[Failure]) -> Vec<&str> {
    failures.iter().map(|failure| failure.case().name()).collect()
}

#[test]
fn a_random_program_is_shrunk_and_keeps_its_name() {
    let report = run_failing(Runner::default(), &["random program 7"]);
    let ([whole], [shrunk]) = (report.failures(), report.smallest()) else { panic!("{report}") };
    assert_eq!([whole.case().name(), shrunk.case().name()], ["random program 7"; 2]);
    assert!(shrunk.case().source().len() < whole.case().source().len());
    assert!(whole.message().starts_with("a bug") && !whole.timed_out());
    assert!(whole.to_string().contains("random program 7"));
}

#[test]
fn max_failures_ends_the_run() {
    let names = ["`throw`", "`throw` #2", "random program 3"];
    let report = run_failing(Runner::new().max_failures(2), &names);
    assert_eq!((report.ran(), names_of(report.failures())), (4, names[..2].to_vec()));
    assert!(!run_failing(Runner::new().max_failures(0), &[]).passed());
}

fn scratch_file(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("sixth_release");
    fs::create_dir_all(&folder).unwrap();
    folder.join(format!("{name}-{}", std::process::id()))
}

#[test]
fn a_list_of_known_failures_is_read_and_written() {
    let names = ["`throw` #2", "`return`", "random program 3"];
    let path = scratch_file("known");
    let runner = || Runner::new().known_failures(&path);
    if env::var_os("EXTAB_CONFORMANCE").is_some() {
        assert!(run_failing(runner(), &names).passed());
        let written = fs::read_to_string(&path).unwrap();
        assert_eq!(written, "`throw` #2\n`return`\nrandom program 3\n");
        return fs::remove_file(path).unwrap();
    }

    assert!(run_failing(runner(), &[]).passed());
    let list = "\u{feff}# Bugs\r\n\r\n  `throw` #2 # a comment\r\n`return`\nrandom program 3";
    fs::write(&path, list).unwrap();
    let report = run_failing(runner(), &names);
    assert!(report.passed() && report.failures().is_empty() && report.ran() == cases().len());
    assert!(!run_failing(runner(), &names[1..]).passed());
    fs::remove_file(path).unwrap();

    let mut copy = Command::new(env::current_exe().unwrap());
    copy.arg("a_list_of_known_failures").env("EXTAB_CONFORMANCE", "overwrite");
    let printed = String::from_utf8(copy.output().unwrap().stdout).unwrap();
    assert!(printed.contains("ok. 1 passed"), "{printed}");
}

#[test]
#[cfg(unix)]
fn a_command_gets_batches_in_a_named_file() -> io::Result<()> {
    let cases = || shell().cases(1).unwrap().chain(shell().random_cases(0..1).unwrap());
    let runner = Runner::new().batch(3).file_name("main.sh").time_limit(Duration::from_secs(600));
    let report = runner.run_command(cases(), |path: &Path| {
        assert!(path.ends_with("main.sh"));
        let mut command = Command::new("sh");
        command.arg("main.sh").current_dir(path.parent().unwrap());
        command
    })?;
    assert_eq!((report.passed(), report.ran()), (true, cases().count()));
    Ok(())
}

#[test]
#[cfg(unix)]
fn a_command_has_its_standard_error_kept_and_its_time_limited() -> io::Result<()> {
    let failure_of = |runner: Runner, script: &str| -> io::Result<Failure> {
        let report = runner.run_command(shell().cases(0).unwrap().take(1), |_| {
            let mut command = Command::new("sh");
            command.args(["-c", script]);
            command
        })?;
        Ok(report.failures()[0].clone())
    };
    assert_eq!(failure_of(Runner::new(), "echo oh >&2")?.message(), "oh\n");
    assert!(
        failure_of(Runner::new().time_limit(Duration::from_millis(50)), "sleep 600")?.timed_out()
    );
    Ok(())
}

#[test]
fn an_option_that_cannot_be_is_an_error() {
    let runners = [
        Runner::new().batch(0),
        Runner::new().time_limit(Duration::ZERO),
        Runner::new().file_name("src/main.sh"),
    ];
    for runner in runners {
        let error: io::Error = runner.run_command(cases(), |_| Command::new("sh")).unwrap_err();
        assert_eq!(error.kind(), io::ErrorKind::InvalidInput);
    }
}
