//! The program for a nest: its constructs, with prints that show which way execution goes.

use std::iter;

use crate::cases::nest::Nest;
use crate::language::construct::Construct::{self, *};
use crate::language::construct::{Block, Spelling};
use crate::language::syntax::Statement;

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

struct Builder<'a> {
    nest: &'a Nest,
    throw_at: Option<Place>,
    next_number: u32,
    prints: Vec<(Place, u32)>,
}

impl Builder<'_> {
    /// The nest stands inside a `TryCatch`, so that no exception is uncaught.
    fn main(&mut self) -> Statement {
        let main = self.statement(self.nest.main);
        let guard = self.statement(TryCatch.first_spelling());
        let body = if self.nest.is_in_function { self.function() } else { self.layer(0) };
        let guard = guard.with(Block::Body, body).with(Block::Catch, self.print_and_exit(None));
        main.with(Block::Body, vec![guard])
    }

    fn function(&mut self) -> Vec<Statement> {
        let call = self.statement(Call.first_spelling()).with(Block::Body, self.layer(0));
        iter::once(call).chain(self.print_at(Place::AfterFunction)).collect()
    }

    /// The block that holds this layer of the nest. Nothing comes before the layer, so that the
    /// ranges of two handlers can start together.
    fn layer(&mut self, position: usize) -> Vec<Statement> {
        let Some(layer) = self.nest.layers.get(position) else { return self.innermost_block() };
        let mut statement = self.statement(layer.spelling);
        for &block in layer.spelling.construct.blocks() {
            *statement.block_mut(block) = match block {
                _ if block == layer.block => self.layer(position + 1),
                Block::Body => self.print_and_exit(layer.reached_by.map(Construct::first_spelling)),
                Block::Catch => self.print_at(Place::InCatch { layer: position }),
                Block::Finally => self.print_at(Place::InFinally { layer: position }),
            };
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
        let mut statement = Statement::new(spelling);
        statement.number = self.next_number;
        self.next_number += 1;
        statement
    }
}
