//! What a program means, with no bytecode and no tables.

use std::collections::HashSet;

use crate::syntax::{Class, Def, Expr};

/// An exception's class, and the methods that it has left.
type Raised = (Class, Vec<&'static str>);

#[derive(Debug, PartialEq)]
pub struct Trace {
    pub printed: Vec<i64>,
    pub outcome: Result<i64, Raised>,
}

/// The hard cases, noted as they happen to show that the random programs reach them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Situation {
    RaiseInClause,
    RaiseInCleanup,
    RaiseAboveAnOperand,
    CatchFromCallee,
    NoClauseMatches,
    ReturnThroughEnsure,
}
use Situation::*;

impl Situation {
    pub const ALL: [Self; 6] = [
        RaiseInClause,
        RaiseInCleanup,
        RaiseAboveAnOperand,
        CatchFromCallee,
        NoClauseMatches,
        ReturnThroughEnsure,
    ];
}

enum Exit {
    Return(i64),
    Raise(Raised),
}

struct Evaluator<'a> {
    program: &'a [Def],
    printed: Vec<i64>,
    situations: HashSet<Situation>,
}

pub fn run(program: &[Def]) -> (Trace, HashSet<Situation>) {
    let mut evaluator = Evaluator { program, printed: vec![], situations: HashSet::new() };
    let outcome = evaluator.call(0, 0);
    (Trace { printed: evaluator.printed, outcome }, evaluator.situations)
}

impl Evaluator<'_> {
    fn call(&mut self, method: usize, argument: i64) -> Result<i64, Raised> {
        let def = &self.program[method];
        match self.eval(&def.body, argument) {
            Ok(value) | Err(Exit::Return(value)) => Ok(value),
            Err(Exit::Raise((class, left))) => Err((class, [left, vec![def.name]].concat())),
        }
    }

    fn eval(&mut self, expr: &Expr, x: i64) -> Result<i64, Exit> {
        let raise = |class| Exit::Raise((class, vec![]));
        match expr {
            Expr::Int(value) => Ok(*value),
            Expr::Argument => Ok(x),
            Expr::Add(a, b) => Ok(self.eval(a, x)? + self.noting(RaiseAboveAnOperand, b, x)?),
            Expr::Divide(a, b) => self
                .eval(a, x)?
                .checked_div(self.eval(b, x)?)
                .ok_or(raise(Class::ZeroDivisionError)),
            Expr::Puts(value) => self.eval(value, x).inspect(|&value| self.printed.push(value)),
            Expr::Then(first, second) => self.eval(first, x).and_then(|_| self.eval(second, x)),
            Expr::Call(method, argument) => {
                let argument = self.eval(argument, x)?;
                self.call(*method, argument).map_err(Exit::Raise)
            }
            Expr::Return(value) => Err(Exit::Return(self.eval(value, x)?)),
            Expr::Raise(class) => Err(raise(*class)),
            Expr::Rescue { body, clauses } => {
                let outcome = self.eval(body, x);
                let Err(Exit::Raise((raised, left))) = &outcome else { return outcome };
                let Some((_, clause)) = clauses.iter().find(|(class, _)| raised.is_a(*class))
                else {
                    self.situations.insert(NoClauseMatches);
                    return outcome;
                };
                self.situations.extend(left.first().map(|_| CatchFromCallee));
                self.noting(RaiseInClause, clause, x)
            }
            Expr::Ensure { body, cleanup } => {
                let outcome = self.eval(body, x);
                if let Err(Exit::Return(_)) = outcome {
                    self.situations.insert(ReturnThroughEnsure);
                }
                self.noting(RaiseInCleanup, cleanup, x).and(outcome)
            }
        }
    }

    fn noting(&mut self, if_raised: Situation, expr: &Expr, x: i64) -> Result<i64, Exit> {
        let outcome = self.eval(expr, x);
        if let Err(Exit::Raise(_)) = outcome {
            self.situations.insert(if_raised);
        }
        outcome
    }
}
