//! Every small expression, against an evaluator. Unlike the suite's cases, these use the value of a `try`.

use crate::machine::{Machine, Stop, Value};
use crate::parser::leak;
use crate::{Expr, compile};

/// Each loop's condition prints, so this bounds the run.
const PRINT_LIMIT: usize = 20;

#[derive(Clone, Copy)]
enum Abrupt {
    Threw(i32),
    Broke,
    Continued,
    Returned(i32),
    TooLong,
}

fn evaluate(expr: &Expr, printed: &mut Vec<i32>) -> Result<i32, Abrupt> {
    match *expr {
        Expr::Int(value) => Ok(value),
        Expr::Call { callee: Expr::Variable("print"), arguments: &[Expr::Int(value)] } => {
            if printed.len() == PRINT_LIMIT {
                return Err(Abrupt::TooLong);
            }
            printed.push(value);
            Ok(value)
        }
        Expr::Call { callee: Expr::Variable("add"), arguments: [left, right] } => {
            Ok(evaluate(left, printed)? + evaluate(right, printed)?)
        }
        Expr::Call { callee: Expr::Function { body, .. }, arguments: [] } => call(body, printed),
        Expr::Throw(value) => Err(Abrupt::Threw(evaluate(value, printed)?)),
        Expr::Catch { body, fallback, .. } => match evaluate(body, printed) {
            Err(Abrupt::Threw(_)) => evaluate(fallback, printed),
            outcome => outcome,
        },
        Expr::Finally { body, finally } => match evaluate(body, printed) {
            Err(Abrupt::TooLong) => Err(Abrupt::TooLong),
            outcome => evaluate(finally, printed).and(outcome),
        },
        Expr::While { condition, body } => {
            while evaluate(condition, printed)? != 0 {
                match evaluate(body, printed) {
                    Err(Abrupt::Broke) => break,
                    Err(Abrupt::Continued) => {}
                    outcome => _ = outcome?,
                }
            }
            Ok(0)
        }
        Expr::Break => Err(Abrupt::Broke),
        Expr::Continue => Err(Abrupt::Continued),
        Expr::Return(value) => Err(Abrupt::Returned(evaluate(value, printed)?)),
        _ => unreachable!("`expressions` makes nothing else"),
    }
}

fn call(body: &Expr, printed: &mut Vec<i32>) -> Result<i32, Abrupt> {
    match evaluate(body, printed) {
        Err(Abrupt::Returned(value)) => Ok(value),
        outcome => outcome,
    }
}

fn print(number: i32) -> Expr {
    Expr::Call { callee: &Expr::Variable("print"), arguments: vec![Expr::Int(number)].leak() }
}

fn add(left: &'static Expr, right: &'static Expr) -> Expr {
    Expr::Call { callee: &Expr::Variable("add"), arguments: vec![*left, *right].leak() }
}

/// Every expression with exactly `size` nodes, whose prints are numbered from `first`.
fn expressions(size: i32, first: i32, can_break: bool) -> Vec<&'static Expr> {
    let mut all = Vec::new();
    if size == 1 {
        all.push(print(first));
        all.extend([Expr::Break, Expr::Continue].into_iter().filter(|_| can_break));
    } else {
        let smaller = |can_break| expressions(size - 1, first, can_break).into_iter();
        let condition = leak(print(99));
        let function = |body| leak(Expr::Function { parameters: &[], body });
        all.extend(smaller(can_break).flat_map(|value| [Expr::Throw(value), Expr::Return(value)]));
        all.extend(smaller(true).map(|body| Expr::While { condition, body }));
        all.extend(
            smaller(false).map(|body| Expr::Call { callee: function(body), arguments: &[] }),
        );
    }
    for left in 1..size - 1 {
        let rights = expressions(size - 1 - left, first + left, can_break);
        for body in expressions(left, first, can_break) {
            for &right in &rights {
                all.push(add(body, right));
                all.push(Expr::Catch { body, name: "e", fallback: right });
                all.push(Expr::Finally { body, finally: right });
            }
        }
    }
    all.into_iter().map(leak).collect()
}

fn assert_all_run_as_their_source_does(programs: Vec<&Expr>, more_than: usize) {
    assert!(programs.len() > more_than, "{}", programs.len());
    for program in programs {
        let (code, flow) = compile(&[], program).unwrap();
        let listing = || flow.listing(|at| format!("{:?}", code[at as usize])).to_string();
        assert_eq!(flow.warnings(), Ok(vec![]), "{}", listing());
        let table = flow.table().unwrap();
        let mut machine = Machine::new(&code, table.as_table());
        machine.print_limit = PRINT_LIMIT;
        let mut printed = Vec::new();
        let expected = call(program, &mut printed).map(Value::Int).map_err(|abrupt| match abrupt {
            Abrupt::Threw(number) => Stop::Threw(Value::Int(number)),
            Abrupt::TooLong => Stop::TooLong,
            _ => unreachable!("no jump leaves a function"),
        });
        assert_eq!(
            (machine.call(0, vec![]), machine.printed),
            (expected, printed),
            "{}",
            listing()
        );
    }
}

#[test]
fn expressions_of_up_to_6_nodes() {
    let programs = (1..=6).flat_map(|size| expressions(size, 1, false)).collect();
    assert_all_run_as_their_source_does(programs, 5_000);
}

#[test]
#[ignore = "slow"]
fn expressions_of_7_nodes() {
    assert_all_run_as_their_source_does(expressions(7, 1, false), 10_000);
}
