//! The example passes the conformance suite.
//!
//! Its exceptions carry one of five classes, and no number. So each program runs once for each digit of
//! its numbers in base 5. A `raise` has the class for that digit, and a `rescue` has a clause for each class
//! that its body raises, which prints the digit.

use std::collections::BTreeSet;

use extab_conformance::{Construct, Language, run};

use crate::syntax::Class::{self, *};
use crate::syntax::{Def, Expr};

/// Each class is before its superclass, so the first clause that matches is the exact one.
const CLASSES: [Class; 5] = [EofError, IoError, ZeroDivisionError, StandardError, Exception];

#[derive(serde::Deserialize)]
enum Statement {
    Puts(i64),
    Raise(i64),
    /// A call that raises while an operand is on the stack.
    RaiseInSum(i64),
    Rescue(Vec<Statement>, Vec<Statement>),
    Ensure(Vec<Statement>, Vec<Statement>),
    Call(Vec<Statement>),
    Return(i64),
    Keep(i64, Vec<Statement>),
}

/// The example has no loops.
fn language() -> Language {
    Language::new()
        .with(Construct::Main, "[<body>]")
        .with(Construct::Print, "Puts(<n>),")
        .with(Construct::Throw, "Raise(<n>),")
        .with(Construct::Throw, "RaiseInSum(<n>),")
        .with(Construct::TryCatch, "Rescue([<body>], [<catch>]),")
        .with(Construct::TryFinally, "Ensure([<body>], [<finally>]),")
        .with(Construct::Call, "Call([<body>]),")
        .with(Construct::Return, "Return(<n>),")
        .with(Construct::Local, "Keep(<n>, [<body>]),")
}

#[derive(Default)]
struct Translator {
    /// Which digit stands for each number: 1 for the last, 5 for the one before it, and so on.
    place_value: i64,
    /// The methods after the first.
    methods: Vec<Def>,
    /// The digit of each `raise` so far.
    raised: Vec<i64>,
}

impl Translator {
    /// An expression that runs the statements, and evaluates to 0.
    fn block(&mut self, statements: &[Statement]) -> Expr {
        let Some((first, rest)) = statements.split_first() else { return Expr::Int(0) };
        Expr::Then(self.statement(first).into(), self.block(rest).into())
    }

    fn statement(&mut self, statement: &Statement) -> Expr {
        match statement {
            Statement::Puts(number) => puts(Expr::Int(self.digit(*number))),
            Statement::Raise(number) => self.raise(*number),
            Statement::RaiseInSum(number) => {
                let raise = self.raise(*number);
                sum(1, self.call(raise))
            }
            Statement::Rescue(body, catch) => {
                let earlier = self.raised.len();
                let body = self.block(body).into();
                let raised = BTreeSet::from_iter(self.raised[earlier..].iter().copied());
                let catch = self.block(catch);
                let clause = |digit: i64| {
                    (
                        CLASSES[digit as usize],
                        Expr::Then(puts(Expr::Int(digit)).into(), catch.clone().into()),
                    )
                };
                Expr::Rescue { body, clauses: raised.into_iter().map(clause).collect() }
            }
            Statement::Ensure(body, cleanup) => {
                Expr::Ensure { body: self.block(body).into(), cleanup: self.block(cleanup).into() }
            }
            Statement::Call(body) => {
                let body = self.block(body);
                puts(self.call(body))
            }
            Statement::Return(number) => Expr::Return(Expr::Int(self.digit(*number)).into()),
            Statement::Keep(number, body) => puts(sum(self.digit(*number), self.block(body))),
        }
    }

    fn raise(&mut self, number: i64) -> Expr {
        let digit = self.digit(number);
        self.raised.push(digit);
        Expr::Raise(CLASSES[digit as usize])
    }

    fn digit(&self, number: i64) -> i64 {
        number / self.place_value % 5
    }

    fn call(&mut self, body: Expr) -> Expr {
        self.methods.push(Def { name: "callee", body });
        Expr::Call(self.methods.len(), Expr::Int(0).into())
    }
}

fn puts(value: Expr) -> Expr {
    Expr::Puts(value.into())
}

fn sum(left: i64, right: Expr) -> Expr {
    Expr::Add(Expr::Int(left).into(), right.into())
}

fn digits_printed_by(program: &[Statement], place_value: i64) -> Vec<i64> {
    let mut translator = Translator { place_value, ..Translator::default() };
    let body = translator.block(program);
    let trace = crate::run(&[vec![Def { name: "main", body }], translator.methods].concat());
    assert_eq!(trace.outcome, Ok(0));
    trace.printed
}

fn assert_conforms(depth: u32, random_programs: u64) {
    let random = language().random_cases(0..random_programs).unwrap();
    let report = run(language().cases(depth).unwrap().chain(random), |source| {
        let program: Vec<Statement> = ron::from_str(source).unwrap();
        let [high, middle, low] = [25, 5, 1].map(|it| digits_printed_by(&program, it));
        assert_eq!([high.len(), middle.len()], [low.len(); 2]);
        (0..low.len()).map(|it| format!("{} ", 25 * high[it] + 5 * middle[it] + low[it])).collect()
    });
    assert!(report.passed(), "{report}");
}

#[test]
fn the_example_conforms() {
    assert_conforms(2, 500);
}

mod large {
    #[test]
    #[ignore = "slow"]
    fn the_example_passes_depth_3_and_20_000_random_programs() {
        super::assert_conforms(3, 20_000);
    }
}
