//! Programs that nobody picked.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::syntax::Class::{self, *};
use crate::syntax::{Def, Expr};

const NAMES: [&str; 3] = ["main", "middle", "leaf"];

pub fn program() -> impl Strategy<Value = Vec<Def>> {
    let def = |position| expr(position).prop_map(move |body| Def { name: NAMES[position], body });
    (0..NAMES.len()).map(def).collect::<Vec<_>>()
}

fn class() -> impl Strategy<Value = Class> {
    select(&[Exception, StandardError, ZeroDivisionError, IoError, EofError][..])
}

/// A method calls only later ones, so every program ends.
fn expr(position: usize) -> BoxedStrategy<Expr> {
    let leaf = prop_oneof![
        1 => Just(Expr::Argument),
        1 => (0..3_i64).prop_map(Expr::Int),
        3 => (0..1000_i64).prop_map(|value| Expr::Puts(Expr::Int(value).into())),
        2 => class().prop_map(Expr::Raise),
    ];
    let branch = move |inner: BoxedStrategy<Expr>| {
        let one = || inner.clone().prop_map(Box::new);
        let call = move |(callee, argument)| {
            if callee < NAMES.len() { Expr::Call(callee, argument) } else { Expr::Puts(argument) }
        };
        prop_oneof![
            2 => (one(), one()).prop_map(|(left, right)| Expr::Add(left, right)),
            1 => (one(), one()).prop_map(|(left, right)| Expr::Divide(left, right)),
            1 => (one(), one()).prop_map(|(first, second)| Expr::Then(first, second)),
            3 => (position + 1..=NAMES.len(), one()).prop_map(call),
            1 => one().prop_map(Expr::Return),
            4 => (one(), vec((class(), inner.clone()), 1..4))
                .prop_map(|(body, clauses)| Expr::Rescue { body, clauses }),
            3 => (one(), one()).prop_map(|(body, cleanup)| Expr::Ensure { body, cleanup }),
        ]
    };
    leaf.prop_recursive(5, 64, 2, branch).boxed()
}
