//! The example passes the conformance suite.
//!
//! Its exceptions carry a class and no number. So each `raise` of a case gets a class of its own, and
//! each `rescue` has a clause for each of those, which prints the number that the class stands for.

use extab_conformance::{Construct, Language, run};

use crate::syntax::Class::{self, *};
use crate::syntax::{Def, Expr};

/// Each class is before its superclass, so the first clause that matches is the exact one. No case of
/// depth 3 has more throws than this.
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
    /// The methods after the first.
    methods: Vec<Def>,
    /// The number of each `raise` so far, in the order of `CLASSES`.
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
            Statement::Puts(number) => puts(Expr::Int(*number)),
            Statement::Raise(number) => self.raise(*number),
            Statement::RaiseInSum(number) => {
                let raise = self.raise(*number);
                sum(1, self.call(raise))
            }
            Statement::Rescue(body, catch) => {
                let body = self.block(body).into();
                let raised = self.raised.clone();
                let catch = self.block(catch);
                let clause =
                    |number| Expr::Then(puts(Expr::Int(number)).into(), catch.clone().into());
                Expr::Rescue {
                    body,
                    clauses: CLASSES.into_iter().zip(raised.into_iter().map(clause)).collect(),
                }
            }
            Statement::Ensure(body, cleanup) => {
                Expr::Ensure { body: self.block(body).into(), cleanup: self.block(cleanup).into() }
            }
            Statement::Call(body) => {
                let body = self.block(body);
                puts(self.call(body))
            }
            Statement::Return(number) => Expr::Return(Expr::Int(*number).into()),
            Statement::Keep(number, body) => puts(sum(*number, self.block(body))),
        }
    }

    fn raise(&mut self, number: i64) -> Expr {
        self.raised.push(number);
        Expr::Raise(CLASSES[self.raised.len() - 1])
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

#[test]
fn the_example_conforms() {
    let report = run(language().cases(3).unwrap(), |source| {
        let mut translator = Translator::default();
        let body = translator.block(&ron::from_str::<Vec<Statement>>(source).unwrap());
        let trace = crate::run(&[vec![Def { name: "main", body }], translator.methods].concat());
        assert_eq!(trace.outcome, Ok(0));
        trace.printed.iter().map(|number| format!("{number} ")).collect()
    });
    assert!(report.passed(), "{report}");
}
