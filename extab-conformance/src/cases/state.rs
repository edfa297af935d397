//! Adding variables and conditions to random code.
//!
//! Users' tests pass on the results, so none of these odds may ever change. They were chosen by counting
//! how many programs find the rarest of the bugs that the tests plant.

use std::mem;

use crate::cases::dice::Dice;
use crate::cases::random;
use crate::language::construct::Block;
use crate::language::construct::Construct::{self, *};
use crate::language::exits::Exits;
use crate::language::grammar::Grammar;
use crate::language::syntax::Statement;

pub fn added_to(
    code: Vec<Statement>,
    allowed: Exits,
    dice: &mut Dice,
    grammar: &Grammar,
) -> Vec<Statement> {
    if !grammar.has(Variable) {
        return code;
    }
    let scope = Scope { allowed, ..Scope::default() };
    Rewriter { grammar, dice, next_label: 0 }.block_with_variable(code, scope)
}

struct Rewriter<'a> {
    grammar: &'a Grammar,
    dice: &'a mut Dice,
    next_label: u8,
}

/// What the statements of a block may use. A variable is given by its label.
#[derive(Clone, Copy, Default)]
struct Scope {
    allowed: Exits,
    /// Whether the nearest `try` that has a `finally` holds the block in that `finally`.
    is_in_finally: bool,
    /// The innermost variable that holds data, and the one before it. Each function declares one.
    data: Option<u8>,
    outer_data: Option<u8>,
    /// Two loops of the function that are around the block. Most conditions test the first.
    rounds: Option<Rounds>,
    other_rounds: Option<Rounds>,
}

/// How to tell the rounds of a loop apart.
#[derive(Clone, Copy)]
struct Rounds {
    /// This variable is 1 in the first round and 2 in the second.
    counter: u8,
    /// The round in which most of the loop's exits are taken. They were generated to act together, as when
    /// a `finally` cancels a jump, and exits that each chose a round would seldom meet.
    usual: u8,
}

impl Rewriter<'_> {
    fn block_with_variable(&mut self, statements: Vec<Statement>, outer: Scope) -> Vec<Statement> {
        let label = self.new_label();
        let value = self.any_value();
        let body =
            self.block(statements, Scope { data: Some(label), outer_data: outer.data, ..outer });
        vec![self.statement(Variable, label, value).with(Block::Body, body)]
    }

    fn block(&mut self, statements: Vec<Statement>, scope: Scope) -> Vec<Statement> {
        let mut block = Vec::new();
        for statement in statements {
            if self.dice.chance(1, 4) {
                block.extend(self.any_write(scope));
            }
            match statement.construct() {
                Print => block.push(self.perhaps_of_variable(statement, scope)),
                exit if exit.is_exit() => block.extend(self.exit(statement, scope)),
                _ => {
                    let statement = self.perhaps_in_loop(statement, scope);
                    let statement = self.nest(statement, scope);
                    block.push(self.perhaps_under_condition(statement, scope));
                }
            }
        }
        block
    }

    /// Rewrites the blocks of a statement. A loop also gets a counter, which its body first increments.
    fn nest(&mut self, mut statement: Statement, outer: Scope) -> Statement {
        let construct = statement.construct();
        let rounds = (construct == Loop && self.grammar.has(Increment)).then(|| self.new_rounds());
        for &block in construct.blocks() {
            let scope = self.inside(outer, construct, block, rounds);
            let mut statements = mem::take(statement.block_mut(block));
            // A part of a `try` that always falls through gets an exit for one of the rounds.
            let is_open = statements.last().is_some_and(|last| !last.construct().is_exit());
            let has_finally = construct.blocks().contains(&Block::Finally);
            if is_open && has_finally && scope.rounds.is_some() && self.dice.chance(3, 8) {
                statements.extend(self.any_exit(scope));
            }
            *statement.block_mut(block) = if construct == Call || self.dice.chance(1, 16) {
                self.block_with_variable(statements, scope)
            } else {
                self.block(statements, scope)
            };
        }
        let Some(Rounds { counter, .. }) = rounds else { return statement };
        statement.block_mut(Block::Body).insert(0, self.statement(Increment, counter, 0));
        self.statement(Variable, counter, 0).with(Block::Body, vec![statement])
    }

    fn inside(
        &mut self,
        outer: Scope,
        construct: Construct,
        block: Block,
        rounds: Option<Rounds>,
    ) -> Scope {
        let scope = match construct {
            Call => Scope::default(),
            // A `try` that has left this loop runs again only in the next round of the outer one.
            Loop if outer.rounds.is_some() && self.dice.chance(1, 2) => {
                Scope { other_rounds: rounds, ..outer }
            }
            Loop => Scope { rounds, other_rounds: outer.rounds, ..outer },
            TryFinally | TryCatchFinally => {
                Scope { is_in_finally: block == Block::Finally, ..outer }
            }
            _ => outer,
        };
        Scope {
            allowed: self.grammar.forbidden.allowed_in(block, construct, outer.allowed),
            ..scope
        }
    }

    /// In a loop, most exits are taken in one round only, and the other round may take another. That is
    /// rare in a `finally`, which would then cancel whatever has survived from the first round.
    fn exit(&mut self, exit: Statement, scope: Scope) -> Vec<Statement> {
        let exit = self.perhaps_of_variable(exit, scope);
        let rounds =
            self.any_rounds(scope).filter(|_| self.grammar.has(If) && self.dice.chance(7, 8));
        let Some(Rounds { counter, usual }) = rounds else { return vec![exit] };
        let round = if self.dice.chance(15, 16) { usual } else { 3 - usual };
        let wants_other = self.dice.chance(if scope.is_in_finally { 1 } else { 6 }, 8);
        let Some(other) = self.any_exit(scope).filter(|_| wants_other) else {
            return vec![self.under(counter, round, exit)];
        };
        let other = self.perhaps_of_variable(other, scope);
        if self.dice.chance(1, 2) {
            vec![self.under(counter, round, exit), other]
        } else {
            vec![self.under(counter, 3 - round, other), exit]
        }
    }

    /// The likeliest exits are those that leave a value pending, and a `continue` that cancels one.
    fn any_exit(&mut self, scope: Scope) -> Option<Statement> {
        let likely = if scope.is_in_finally { [Continue, Continue] } else { [Throw, Return] };
        let exits = [Throw, Break, Continue, Return].into_iter().chain(likely);
        let exit = self
            .dice
            .pick(exits.filter(|&it| self.grammar.has(it) && scope.allowed.contains(it)))?;
        Some(self.statement(exit, 0, 0))
    }

    fn any_write(&mut self, scope: Scope) -> Option<Statement> {
        let write = self
            .dice
            .pick([Assign, Assign, Increment].into_iter().filter(|&it| self.grammar.has(it)))?;
        let variable = self.any_data(scope);
        let value = self.any_value();
        Some(self.statement(write, variable, value))
    }

    /// A print, a throw or a return may have the value of a variable instead of its number.
    fn perhaps_of_variable(&mut self, statement: Statement, scope: Scope) -> Statement {
        let construct = match statement.construct() {
            Print => PrintVariable,
            Throw => ThrowVariable,
            Return => ReturnVariable,
            _ => return statement,
        };
        if !self.grammar.has(construct) || !self.dice.chance(3, 8) {
            return statement;
        }
        let variable = match self.any_rounds(scope).filter(|_| self.dice.chance(1, 4)) {
            Some(rounds) => rounds.counter,
            None => self.any_data(scope),
        };
        self.statement(construct, variable, 0)
    }

    /// Only code in a loop runs a second time, with what the first has left behind.
    fn perhaps_in_loop(&mut self, statement: Statement, scope: Scope) -> Statement {
        let can_count_rounds = self.grammar.has(Loop) && self.grammar.has(Increment);
        if scope.rounds.is_some() || !can_count_rounds || self.dice.chance(1, 2) {
            return statement;
        }
        self.statement(Loop, 0, 0).with(Block::Body, vec![statement])
    }

    fn perhaps_under_condition(&mut self, statement: Statement, scope: Scope) -> Statement {
        if !self.grammar.has(If) || !self.dice.chance(1, 16) {
            return statement;
        }
        let (variable, value) = match self.any_rounds(scope).filter(|_| self.dice.chance(3, 4)) {
            Some(rounds) => (rounds.counter, if self.dice.chance(1, 2) { 1 } else { 2 }),
            None => (self.any_data(scope), 0),
        };
        self.under(variable, value, statement)
    }

    fn under(&mut self, variable: u8, value: u8, statement: Statement) -> Statement {
        self.statement(If, variable, value).with(Block::Body, vec![statement])
    }

    fn new_rounds(&mut self) -> Rounds {
        Rounds { counter: self.new_label(), usual: if self.dice.chance(7, 8) { 1 } else { 2 } }
    }

    fn any_rounds(&mut self, scope: Scope) -> Option<Rounds> {
        scope.other_rounds.filter(|_| self.dice.chance(1, 8)).or(scope.rounds)
    }

    fn any_data(&mut self, scope: Scope) -> u8 {
        let outer = scope.outer_data.filter(|_| self.dice.chance(1, 3));
        outer.or(scope.data).expect("the variable of the function")
    }

    /// A VM may take 0 for "nothing", so about a third of the values are 0. The rest are 1 to 9.
    fn any_value(&mut self) -> u8 {
        self.dice.below(14).saturating_sub(4) as u8
    }

    fn new_label(&mut self) -> u8 {
        self.next_label += 1;
        self.next_label - 1
    }

    fn statement(&mut self, construct: Construct, variable: u8, value: u8) -> Statement {
        let mut statement = random::statement(construct, self.dice, self.grammar);
        (statement.variable, statement.value) = (variable, value);
        statement
    }
}
