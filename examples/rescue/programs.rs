//! The programs that the example runs, each under the Ruby that it stands for.

use crate::syntax::Class::*;
use crate::syntax::Expr::*;
use crate::syntax::{Def, Expr};

pub fn all() -> [(&'static str, Vec<Def>); 3] {
    [
        ("A clause matches through the class hierarchy", hierarchy()),
        ("A return goes through an ensure", early_return()),
        ("Nothing matches", uncaught()),
    ]
}

/// ```ruby
/// def main = 100 + begin read(0) rescue ZeroDivisionError then 1 rescue IOError then 2 end
/// def read(_) = raise EOFError
/// ```
fn hierarchy() -> Vec<Def> {
    let clauses = vec![(ZeroDivisionError, Int(1)), (IoError, Int(2))];
    let guarded = Rescue { body: Call(1, Int(0).into()).into(), clauses };
    vec![
        Def { name: "main", body: Add(Int(100).into(), guarded.into()) },
        Def { name: "read", body: Raise(EofError) },
    ]
}

/// ```ruby
/// def main = begin return 7; puts 1 ensure puts 2 end
/// ```
fn early_return() -> Vec<Def> {
    let body = Then(Return(Int(7).into()).into(), puts(1));
    vec![Def { name: "main", body: Ensure { body: body.into(), cleanup: puts(2) } }]
}

/// ```ruby
/// def main = begin invert(0) rescue IOError then 1 ensure puts 3 end
/// def invert(x) = 1 / x
/// ```
fn uncaught() -> Vec<Def> {
    let guarded = Rescue { body: Call(1, Int(0).into()).into(), clauses: vec![(IoError, Int(1))] };
    vec![
        Def { name: "main", body: Ensure { body: guarded.into(), cleanup: puts(3) } },
        Def { name: "invert", body: Divide(Int(1).into(), Argument.into()) },
    ]
}

fn puts(value: i64) -> Box<Expr> {
    Puts(Int(value).into()).into()
}
