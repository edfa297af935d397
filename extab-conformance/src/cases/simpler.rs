//! The steps by which a program can be made smaller. Not all of them give a valid program.

use crate::language::construct::Block;
use crate::language::construct::Construct::{self, *};
use crate::language::syntax::Statement;

/// The program with something simpler in the place of one statement.
pub fn programs(main: &Statement, number: usize) -> impl Iterator<Item = Statement> {
    let statement = main.statements().nth(number).expect("a statement with that number");
    let programs =
        replacements(statement).into_iter().map(|new| main.replacing(statement.number, &new));
    programs
        .filter_map(|mut roots| roots.pop().filter(|it| it.construct() == Main))
        .map(Statement::numbered)
}

/// What may take a statement's place, with the largest change first.
fn replacements(statement: &Statement) -> Vec<Vec<Statement>> {
    let construct = statement.construct();
    let respelled = |construct: Construct| {
        let copy =
            |new: Statement, &block: &Block| new.with(block, statement.block(block).to_vec());
        let mut new = Statement::plain(construct);
        (new.variable, new.value) = (statement.variable, statement.value);
        vec![construct.blocks().iter().fold(new, copy)]
    };
    let mut all = vec![Vec::new()];
    // A block cannot be empty, and it may take a print to show that the block runs.
    all.extend((construct != Print).then(|| respelled(Print)));
    let with_number = construct.without_variable();
    all.extend((with_number != construct && with_number != Print).then(|| respelled(with_number)));
    all.extend(construct.blocks().iter().map(|&block| statement.block(block).to_vec()));
    if construct == TryCatchFinally {
        all.extend([TryCatch, TryFinally].map(respelled));
    }
    all.extend((statement.spelling.template > 0).then(|| respelled(construct)));
    all
}
