//! The program for a seed.
//!
//! Users' tests pass on these programs, so no seed may ever give another. A construct that is added
//! later must not change which numbers are drawn for a language that lacks it.
//!
//! A program has no state, so the generator can choose how each block is to end, and then write a block
//! that ends so. That keeps dead code rare. The odds were chosen by counting how many
//! programs find the rarest of the bugs that the tests plant.

use crate::cases::dice::Dice;
use crate::language::construct::Construct::{self, *};
use crate::language::construct::{Block, Spelling};
use crate::language::exits::{Exits, JUMPS};
use crate::language::grammar::Grammar;
use crate::language::syntax::Statement;

// Compilers copy a `finally` at each exit, and a small VM has room for only 256 constants.
const MOST_NESTS: usize = 12;
const DEEPEST: usize = 5;

/// How many constructs are drawn in search of one that can end as it should.
const ATTEMPTS: usize = 8;

/// The exit by which a block or a statement is to end, or `None` if it is to fall through.
type Ending = Option<Construct>;

pub fn program(seed: u64, grammar: &Grammar) -> Statement {
    generator(Dice::new(seed), grammar).main().numbered()
}

/// The statements for a stateful program, which have no variables yet.
pub fn code(
    dice: Dice,
    grammar: &Grammar,
    allowed: Exits,
    may_throw: bool,
    nests: usize,
) -> Vec<Statement> {
    let mut generator = generator(dice, grammar);
    let ending =
        generator.ending_where(|exit| allowed.contains(exit) && (may_throw || exit != Throw));
    generator.block(Context { allowed, ..Context::default() }, ending, nests)
}

/// A statement that is spelled with any of its templates.
pub fn statement(construct: Construct, dice: &mut Dice, grammar: &Grammar) -> Statement {
    Statement::new(Spelling { construct, template: dice.below(grammar.templates.count(construct)) })
}

fn generator(mut dice: Dice, grammar: &Grammar) -> Generator<'_> {
    // With a subset of the constructs, rare mixtures come up more often. A construct that turns off an
    // optimiser, as JavaScript's `with` does, is often absent.
    let mut subset = |constructs: &[Construct], in_eight: usize| -> Vec<Construct> {
        let available = constructs.iter().copied().filter(|&it| grammar.has(it));
        available.filter(|_| dice.chance(in_eight, 8)).collect()
    };
    let mut nesting = subset(&[TryCatch, TryFinally, TryCatchFinally, Loop, Call], 7);
    nesting.extend(subset(&[Local, Resource], 5));
    if nesting.is_empty() {
        nesting.push(TryCatch);
    }
    let exits = [vec![Throw], subset(&JUMPS, 7)].concat();
    let is_steered = dice.chance(4, 5);
    Generator { grammar, dice, nesting, exits, is_steered }
}

struct Generator<'a> {
    grammar: &'a Grammar,
    dice: Dice,
    /// The constructs with blocks that this program may use.
    nesting: Vec<Construct>,
    /// The exits that this program may use.
    exits: Vec<Construct>,
    /// Most programs are steered towards a `finally` that has much to do while an exit is pending. The
    /// others have even odds, for the bugs that nobody has thought of.
    is_steered: bool,
}

/// What is around a block.
#[derive(Clone, Copy, Default)]
struct Context {
    allowed: Exits,
    depth: usize,
    is_in_finally: bool,
}

/// What is asked of one block of a construct.
#[derive(Clone, Copy)]
struct Aim {
    block: Block,
    context: Context,
    ending: Ending,
    is_entered: bool,
}

impl Generator<'_> {
    /// The code stands in a function inside a `TryCatch`, as a nest does.
    fn main(&mut self) -> Statement {
        let has_call = self.grammar.has(Call);
        let mut context = self.inside(Context::default(), TryCatch, Block::Body);
        if has_call {
            context = self.inside(context, Call, Block::Body);
        }
        let ending = self.any_ending(context);
        let nests = if self.is_steered { MOST_NESTS } else { 1 + self.dice.below(MOST_NESTS) };
        let mut body = self.block(Context { depth: 0, ..context }, ending, nests);
        if has_call {
            body = vec![Statement::plain(Call).with(Block::Body, body), Statement::plain(Print)];
            // This finds a handler that has outlived its function.
            body.extend(self.dice.chance(1, 4).then(|| Statement::plain(Throw)));
        }
        let guard = Statement::plain(TryCatch)
            .with(Block::Body, body)
            .with(Block::Catch, vec![Statement::plain(Print)]);
        self.statement(Main).with(Block::Body, vec![guard])
    }

    /// A block that has up to `nests` constructs with blocks, counting those inside each other.
    fn block(&mut self, context: Context, ending: Ending, nests: usize) -> Vec<Statement> {
        let nests = if context.depth < DEEPEST { nests } else { 0 };
        if ending.is_none() {
            return self.live_statements(context, ending, nests);
        }
        let dead_nests = if self.dice.chance(1, 16) { self.dice.below(nests + 1) } else { 0 };
        let mut statements = self.live_statements(context, ending, nests - dead_nests);

        // What follows a construct shows whether execution wrongly falls out of it.
        let ends_with_exit = statements.last().is_some_and(|last| last.construct().is_exit());
        if dead_nests > 0 || self.dice.chance(if ends_with_exit { 1 } else { 12 }, 16) {
            let ending = if self.dice.chance(1, 2) { self.any_ending(context) } else { None };
            statements.extend(self.block(context, ending, dead_nests));
        }
        statements
    }

    fn live_statements(
        &mut self,
        context: Context,
        ending: Ending,
        mut nests: usize,
    ) -> Vec<Statement> {
        let mut statements = Vec::new();
        while nests > 0 {
            if self.dice.chance(1, 3) {
                statements.push(self.statement(Print));
            }
            let (least, choices) = if self.is_steered { (4, 3) } else { (1, nests) };
            let share = nests.min(least + self.dice.below(choices));
            nests -= share;
            if nests == 0 && ending.is_some() && self.dice.chance(7, 8) {
                statements.push(self.nest(context, ending, share));
                return statements;
            }
            statements.push(self.nest(context, None, share));
        }
        if self.dice.chance(1, 2) || (statements.is_empty() && ending.is_none()) {
            statements.push(self.statement(Print));
        }
        statements.extend(ending.map(|exit| self.statement(exit)));
        statements
    }

    /// A construct with blocks, which counts as one of the `nests`. If none is found that can end as it
    /// should, a simple statement takes its place.
    fn nest(&mut self, context: Context, ending: Ending, nests: usize) -> Statement {
        let weight = |&construct: &Construct| match (construct, ending) {
            _ if !self.is_steered => 1,
            // No `break` or `continue` can be pending until there is a loop.
            (Loop, None) if !context.allowed.contains(Break) => 20,
            (Loop, Some(_)) if !context.allowed.contains(Break) => 4,
            // These fall through although an exit ends their body.
            (Loop | Call | TryCatch, None) => 6,
            (TryFinally, Some(_)) if !context.is_in_finally => 4,
            (TryCatchFinally, Some(_)) if !context.is_in_finally => 8,
            _ => 1,
        };
        let weights: Vec<usize> = self.nesting.iter().map(weight).collect();
        for _ in 0..ATTEMPTS {
            let construct = self.nesting[self.dice.weighted(&weights)];
            if let Some(aims) = self.aims(construct, context, ending) {
                return self.fill(construct, &aims, nests - 1);
            }
        }
        self.statement(ending.unwrap_or(Print))
    }

    /// Deals out the nests among the blocks, in two lots, and writes each block.
    fn fill(&mut self, construct: Construct, aims: &[Aim], nests: usize) -> Statement {
        let weight = |aim: &Aim| match aim.block {
            Block::Finally if self.is_steered && aim.ending.is_none() => 24,
            _ if aim.is_entered => 4,
            _ => 1,
        };
        let weights: Vec<usize> = aims.iter().map(weight).collect();
        let mut shares = [0; Block::ALL.len()];
        let first_lot = self.dice.below(nests + 1);
        for lot in [first_lot, nests - first_lot] {
            shares[self.dice.weighted(&weights)] += lot;
        }
        let mut statement = self.statement(construct);
        for (aim, share) in aims.iter().zip(shares) {
            *statement.block_mut(aim.block) = self.block(aim.context, aim.ending, share);
        }
        statement
    }

    /// Chooses one way for the blocks to give the construct this ending. The result is `None` if that
    /// way is not allowed here.
    fn aims(&mut self, construct: Construct, context: Context, ending: Ending) -> Option<Vec<Aim>> {
        let [body, catch, finally] = Block::ALL.map(|block| Aim {
            block,
            context: self.inside(context, construct, block),
            ending,
            is_entered: true,
        });
        let aims = match (construct, ending) {
            (Loop, Some(Break | Continue)) | (Call, Some(Return)) => return None,
            (Loop, None) => {
                vec![Aim { ending: self.ending_where(|it| matches!(it, Break | Continue)), ..body }]
            }
            (Call, None) => vec![Aim { ending: self.ending_where(|it| it == Return), ..body }],
            (TryCatch, _) => self.try_catch(body, catch),
            (TryFinally | TryCatchFinally, _) => {
                // Either the `finally` lets the pending exit go on, or it replaces any with its own.
                let replaces = ending.is_some() && self.dice.chance(1, 4);
                let pending = if replaces { self.any_ending(context) } else { ending };
                let [body, catch] = [body, catch].map(|aim| Aim { ending: pending, ..aim });
                let mut aims =
                    if construct == TryFinally { vec![body] } else { self.try_catch(body, catch) };
                aims.push(Aim { ending: ending.filter(|_| replaces), ..finally });
                aims
            }
            _ => vec![body],
        };
        let is_allowed =
            |aim: &Aim| aim.ending.is_none_or(|exit| aim.context.allowed.contains(exit));
        aims.iter().all(is_allowed).then_some(aims)
    }

    /// Both aims come with the ending of the whole, and the block that runs last keeps it.
    fn try_catch(&mut self, body: Aim, catch: Aim) -> Vec<Aim> {
        let is_thrown_in_four = match body.ending {
            Some(Throw) => 4,
            Some(_) => 2,
            None => 3,
        };
        if self.dice.chance(is_thrown_in_four, 4) {
            vec![Aim { ending: Some(Throw), ..body }, catch]
        } else {
            vec![body, Aim { ending: self.any_ending(catch.context), is_entered: false, ..catch }]
        }
    }

    fn any_ending(&mut self, context: Context) -> Ending {
        self.ending_where(|exit| context.allowed.contains(exit))
    }

    /// One of the exits that fit, or now and then none.
    fn ending_where(&mut self, fits: impl Fn(Construct) -> bool) -> Ending {
        let exits = self.exits.iter().copied().filter(|&exit| fits(exit));
        let falls_through = exits.clone().next().is_none()
            || self.dice.chance(if self.is_steered { 1 } else { 4 }, 12);
        if falls_through { None } else { self.dice.pick(exits) }
    }

    fn inside(&self, context: Context, construct: Construct, block: Block) -> Context {
        Context {
            allowed: self.grammar.forbidden.allowed_in(block, construct, context.allowed),
            depth: context.depth + 1,
            is_in_finally: context.is_in_finally || block == Block::Finally,
        }
    }

    fn statement(&mut self, construct: Construct) -> Statement {
        statement(construct, &mut self.dice, self.grammar)
    }
}
