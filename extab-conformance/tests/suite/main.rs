//! The crate's tests that need no real VM.

mod batches;
mod cases;
mod copy;
mod forbid;
mod known;
mod language;
mod layers;
#[cfg(unix)]
mod machine;
mod overwrite;
mod random;
mod report;
mod run;
#[cfg(unix)]
mod run_command;
mod smallest;
mod state_walker;
mod stateful;
mod tree;
mod walker;
mod watch;

use std::collections::HashMap;

use extab_conformance::Construct::{self, *};
use extab_conformance::{Case, Language, Report};

/// Every construct, with one short template each.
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

const STATE: [(Construct, &str); 7] = [
    (Variable, "var$<variable>=<value>{<body>}"),
    (Increment, "inc$<variable>"),
    (If, "if$<variable>=<value>{<body>}"),
    (Assign, "set$<variable>=<value>"),
    (PrintVariable, "p$<variable>"),
    (ThrowVariable, "throw$<variable>"),
    (ReturnVariable, "return$<variable>"),
];

fn with_state(language: Language) -> Language {
    STATE.into_iter().fold(language, |it, (construct, template)| it.with(construct, template))
}

/// `terse`, with a second template for each of these constructs.
fn with_second_templates() -> Language {
    terse()
        .with(Main, "<body>")
        .with(Main, "MAIN{<body>}")
        .with(Print, "P<n>")
        .with(Throw, "THROW<n>")
        .with(Loop, "LOOP{<body>}")
        .with(Break, "BREAK")
}

fn random_cases(language: &Language, count: u64) -> Vec<Case> {
    language.random_cases(0..count).unwrap().collect()
}

fn cases_of(language: &Language, depth: u32) -> Vec<Case> {
    language.cases(depth).unwrap().collect()
}

fn named(language: &Language, name: &str) -> Case {
    language.cases(3).unwrap().find(|case| case.name() == name).expect(name)
}

fn right_output(case: &Case) -> String {
    case.expected().iter().map(|number| format!("{number}\n")).collect()
}

/// Runs the cases on a stand-in for a VM, which is told which case it has been given.
fn run_with(cases: &[Case], vm: impl Fn(&Case) -> String) -> Report {
    let by_source: HashMap<&str, &Case> = cases.iter().map(|case| (case.source(), case)).collect();
    extab_conformance::run(cases.to_vec(), |source| vm(by_source[source]))
}
