//! The programs for a nest: its constructs, with prints that show which way execution goes.

use std::collections::HashSet;
use std::iter;
use std::sync::Arc;

use crate::cases::case::{Case, Kind};
use crate::cases::name;
use crate::cases::nest::Nest;
use crate::language::construct::Construct::{self, *};
use crate::language::construct::{Block, Spelling};
use crate::language::grammar::Grammar;
use crate::language::syntax::Statement;

/// Where a print stands that a throw may be added after. A layer is given by its position in the nest.
///
/// The prints in the innermost block, and in a body that leads to a `catch` or a `finally`, have no
/// site. Those blocks end in every way, so a throw follows their prints in another nest.
#[derive(Clone, Copy, PartialEq)]
pub enum ThrowSite {
    InCatch { layer: usize },
    InFinally { layer: usize },
    After { layer: usize },
    AfterFunction,
}

/// Two nests of a family can give the same program. For example, a `throw` in the body of a `TryCatch`
/// is also a print in its `catch`. The first of the two is kept.
pub fn cases_of(family: &[Nest], grammar: &Arc<Grammar>) -> Vec<Case> {
    let mut seen = HashSet::new();
    let cases = family.iter().flat_map(|nest| cases_of_nest(nest, grammar));
    let distinct = cases.filter(|it| seen.insert((it.source().to_owned(), it.expected().to_vec())));
    distinct.filter(|case| grammar.forbidden.allows(&case.program())).collect()
}

/// The nest as it is, and then once more for each print that runs, with a throw after that print.
fn cases_of_nest(nest: &Nest, grammar: &Arc<Grammar>) -> Vec<Case> {
    let fill_in = |throw_at: Option<ThrowSite>| {
        let mut builder = Builder { nest, throw_at, next_number: 0, prints: Vec::new() };
        let case = Case::new(&name::of_nest(nest, throw_at), Kind::Nest, &builder.main(), grammar);
        (case, builder.prints)
    };
    let (plain, mut prints) = fill_in(None);
    prints.retain(|(_, number)| plain.expected().contains(number));
    iter::once(plain).chain(prints.into_iter().map(|(site, _)| fill_in(Some(site)).0)).collect()
}

struct Builder<'a> {
    nest: &'a Nest,
    /// A throw follows the print at this site.
    throw_at: Option<ThrowSite>,
    next_number: u32,
    /// The number of the print at each site.
    prints: Vec<(ThrowSite, u32)>,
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
        iter::once(call).chain(self.print_at(ThrowSite::AfterFunction)).collect()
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
                Block::Catch => self.print_at(ThrowSite::InCatch { layer: position }),
                Block::Finally => self.print_at(ThrowSite::InFinally { layer: position }),
            };
        }
        iter::once(statement).chain(self.print_at(ThrowSite::After { layer: position })).collect()
    }

    fn innermost_block(&mut self) -> Vec<Statement> {
        match self.nest.ending {
            print @ Spelling { construct: Print, .. } => vec![self.statement(print)],
            exit => self.print_and_exit(Some(exit)),
        }
    }

    fn print_at(&mut self, site: ThrowSite) -> Vec<Statement> {
        self.prints.push((site, self.next_number));
        self.print_and_exit((self.throw_at == Some(site)).then_some(Throw.first_spelling()))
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
