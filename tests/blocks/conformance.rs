//! The example passes the conformance suite, before and after its move to a table.

use extab::Table;
use extab_conformance::Construct::*;
use extab_conformance::{Language, run};

use crate::bytecode::Op;
use crate::syntax::Statement;
use crate::{compiler, tables, vm};

/// The example has no functions, and no `continue`.
fn language() -> Language {
    Language::new()
        .with(Main, "[<body>]")
        .with(Print, "Work(<n>),")
        .with(Throw, "Work(-<n>),")
        .with(TryCatch, "Try(body: [<body>], catch: [Report, <catch>]),")
        .with(TryFinally, "Finally(body: [<body>], finally: [<finally>]),")
        .with(Loop, "Repeat(times: 2, body: [<body>]),")
        .with(Break, "Break,")
}

fn output_of(code: &[Op], table: Option<Table>) -> String {
    let mut output = String::new();
    let host = |number: i64| {
        if number < 0 {
            return Err(-number);
        }
        output += &format!("{number} ");
        Ok(())
    };
    assert_eq!(vm::run(code, table, host), Ok(0));
    output
}

fn assert_conforms(random_programs: u64) {
    let random = language().random_cases(0..random_programs).unwrap();
    let report = run(language().cases(3).unwrap().chain(random), |source| {
        let code = compiler::compile(&ron::from_str::<Vec<Statement>>(source).unwrap());
        let (moved, table) = tables::without_blocks(&code, &tables::flow(&code)).unwrap();
        let output = output_of(&code, None);
        assert_eq!(output_of(&moved, Some(table.as_table())), output);
        output
    });
    assert!(report.passed(), "{report}");
}

#[test]
fn the_example_conforms() {
    assert_conforms(1000);
}

mod large {
    #[test]
    #[ignore = "slow"]
    fn the_example_passes_20_000_random_programs() {
        super::assert_conforms(20_000);
    }
}
