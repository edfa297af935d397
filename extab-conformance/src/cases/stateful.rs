//! The stateful program for a seed: random code with state, in one of four places.
//!
//! Users' tests pass on these programs, so no seed may ever give another.

use std::mem;

use crate::cases::dice::Dice;
use crate::cases::{evaluator, random, state};
use crate::language::construct::Block;
use crate::language::construct::Construct::*;
use crate::language::exits::Exits;
use crate::language::grammar::Grammar;
use crate::language::syntax::Statement;

const NESTS: usize = 10;
/// A small VM has room for only 256 constants in a function, and most statements need one.
const MOST_COMPILED_STATEMENTS: usize = 200;

pub fn program(seed: u64, grammar: &Grammar) -> Statement {
    // The random program for this seed has the dice before the split.
    let mut dice = Dice::new(seed).split();
    let is_in_function = grammar.has(Call) && dice.chance(2, 3);
    let wants_try = dice.chance(3, 8);

    let allowed =
        if is_in_function { Exits::AT_TOP_LEVEL.with(Return) } else { Exits::AT_TOP_LEVEL };
    let mut code = loop {
        let code = random::code(dice.split(), grammar, allowed, wants_try, NESTS);
        let code = state::added_to(code, allowed, &mut dice, grammar);
        if compiled_size(&code) <= MOST_COMPILED_STATEMENTS {
            break code;
        }
    };
    if is_in_function {
        code = vec![Statement::plain(Call).with(Block::Body, code)];
    } else if grammar.has(Call) {
        code.iter_mut().for_each(use_first_templates);
    }

    let mut main = random::statement(Main, &mut dice, grammar).with(Block::Body, code);
    // The state may have changed where a throw goes, so the code may need a `try` after all.
    let printed = if wants_try { None } else { evaluator::printed_by(&main) };
    let body = main.block_mut(Block::Body);
    if printed.is_none() {
        let guard = Statement::plain(TryCatch).with(Block::Catch, vec![Statement::plain(Print)]);
        *body = vec![guard.with(Block::Body, mem::take(body))];
    }
    // A last print shows that the program has not ended early. Without it, a `try` can end the program.
    if printed.is_none_or(|it| it.is_empty()) || dice.chance(3, 4) {
        body.push(Statement::plain(Print));
    }
    main.numbered()
}

/// How many statements a compiler emits if it copies a `finally` for each jump that may leave its `try`,
/// for falling through, and for a throw.
fn compiled_size(block: &[Statement]) -> usize {
    let size = |statement: &Statement| {
        let [body, catch, finally] = Block::ALL.map(|block| statement.block(block));
        let copies = if finally.is_empty() { 0 } else { 2 + jumps_in(body) + jumps_in(catch) };
        1 + compiled_size(body) + compiled_size(catch) + copies * compiled_size(finally)
    };
    block.iter().map(size).sum()
}

fn jumps_in(block: &[Statement]) -> usize {
    let jumps = |statement: &Statement| match statement.construct().without_variable() {
        Break | Continue | Return => 1,
        Call => 0,
        _ => Block::ALL.into_iter().map(|block| jumps_in(statement.block(block))).sum(),
    };
    block.iter().map(jumps).sum()
}

/// A later template may work only in a function.
fn use_first_templates(statement: &mut Statement) {
    statement.spelling.template = 0;
    if statement.construct() != Call {
        for block in Block::ALL {
            statement.block_mut(block).iter_mut().for_each(use_first_templates);
        }
    }
}
