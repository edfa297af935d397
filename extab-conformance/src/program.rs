//! The syntax tree of a case: a nest, with prints that show which way execution goes.

use std::iter;

use crate::construct::Construct::{self, *};
use crate::construct::{Block, Spelling};
use crate::nest::Nest;

pub struct Statement {
    pub spelling: Spelling,
    /// What `<n>` becomes. Statements are numbered in the order of the source.
    pub number: u32,
    blocks: [Vec<Statement>; Block::ALL.len()],
}

/// Where a print stands that a throw may be added after. A layer is given by its position in the nest.
///
/// The prints in the innermost block, and in a body that leads to a `catch` or a `finally`, have no
/// place. Those blocks end in every way, so a throw follows their prints in another nest.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    InCatch { layer: usize },
    InFinally { layer: usize },
    After { layer: usize },
    AfterFunction,
}

pub struct Program {
    pub main: Statement,
    /// The number of the print in each place.
    pub prints: Vec<(Place, u32)>,
}

impl Program {
    /// Fills in the nest. With `throw_at`, a throw follows the print that is in that place.
    pub fn new(nest: &Nest, throw_at: Option<Place>) -> Self {
        let mut builder = Builder { nest, throw_at, next_number: 0, prints: Vec::new() };
        let main = builder.main();
        Self { main, prints: builder.prints }
    }
}

impl Statement {
    /// The block is empty if the construct does not have it.
    pub fn block(&self, block: Block) -> &[Statement] {
        &self.blocks[block as usize]
    }

    fn set(&mut self, block: Block, statements: Vec<Statement>) {
        self.blocks[block as usize] = statements;
    }

    /// Whether the statement is or contains a jump that would leave a `finally`, reachable or not.
    pub fn jumps_out_of_finally(&self) -> bool {
        self.block(Block::Finally).iter().any(|it| it.jumps_out_by(&[Break, Continue, Return]))
            || self.blocks.iter().flatten().any(Self::jumps_out_of_finally)
    }

    /// Whether one of `jumps` leaves this statement.
    fn jumps_out_by(&self, jumps: &[Construct]) -> bool {
        let passing = match self.spelling.construct {
            Call => &[],
            Loop if jumps.contains(&Return) => &[Return][..],
            Loop => &[],
            _ => jumps,
        };
        jumps.contains(&self.spelling.construct)
            || self.blocks.iter().flatten().any(|inner| inner.jumps_out_by(passing))
    }
}

struct Builder<'a> {
    nest: &'a Nest,
    throw_at: Option<Place>,
    next_number: u32,
    prints: Vec<(Place, u32)>,
}

impl Builder<'_> {
    /// The nest stands inside a `TryCatch`, so that no exception is uncaught.
    fn main(&mut self) -> Statement {
        let mut main = self.statement(self.nest.main);
        let mut guard = self.statement(TryCatch.first_spelling());
        guard.set(
            Block::Body,
            if self.nest.is_in_function { self.function() } else { self.layer(0) },
        );
        guard.set(Block::Catch, self.print_and_exit(None));
        main.set(Block::Body, vec![guard]);
        main
    }

    fn function(&mut self) -> Vec<Statement> {
        let mut call = self.statement(Call.first_spelling());
        call.set(Block::Body, self.layer(0));
        iter::once(call).chain(self.print_at(Place::AfterFunction)).collect()
    }

    /// The block that holds this layer of the nest. Nothing comes before the layer, so that the
    /// ranges of two handlers can start together.
    fn layer(&mut self, position: usize) -> Vec<Statement> {
        let Some(layer) = self.nest.layers.get(position) else { return self.innermost_block() };
        let mut statement = self.statement(layer.spelling);
        for &block in layer.spelling.construct.blocks() {
            let statements = match block {
                _ if block == layer.block => self.layer(position + 1),
                Block::Body => self.print_and_exit(layer.reached_by.map(Construct::first_spelling)),
                Block::Catch => self.print_at(Place::InCatch { layer: position }),
                Block::Finally => self.print_at(Place::InFinally { layer: position }),
            };
            statement.set(block, statements);
        }
        iter::once(statement).chain(self.print_at(Place::After { layer: position })).collect()
    }

    fn innermost_block(&mut self) -> Vec<Statement> {
        match self.nest.ending {
            print @ Spelling { construct: Print, .. } => vec![self.statement(print)],
            exit => self.print_and_exit(Some(exit)),
        }
    }

    fn print_at(&mut self, place: Place) -> Vec<Statement> {
        self.prints.push((place, self.next_number));
        self.print_and_exit((self.throw_at == Some(place)).then_some(Throw.first_spelling()))
    }

    fn print_and_exit(&mut self, exit: Option<Spelling>) -> Vec<Statement> {
        let mut statements = vec![self.statement(Print.first_spelling())];
        statements.extend(exit.map(|exit| self.statement(exit)));
        statements
    }

    fn statement(&mut self, spelling: Spelling) -> Statement {
        let number = self.next_number;
        self.next_number += 1;
        Statement { spelling, number, blocks: Default::default() }
    }
}
