//! Every way to put constructs inside each other.

use std::iter;
use std::sync::Arc;

use crate::language::construct::Construct::{self, *};
use crate::language::construct::{Block, Spelling};
use crate::language::exits::{Exits, Forbidden};
use crate::language::grammar::Grammar;

const NESTING: [Construct; 7] =
    [TryCatch, TryFinally, TryCatchFinally, Loop, Call, Local, Resource];

/// The outline of a program: constructs inside each other, and how the innermost block ends.
pub struct Nest {
    pub main: Spelling,
    /// Whether the layers stand in a function, as they do in every language that has a `Call`.
    pub is_in_function: bool,
    /// Outermost first.
    pub layers: Vec<Layer>,
    /// A throw or a jump, or a print if the innermost block falls through.
    pub ending: Spelling,
}

/// One construct of a nest.
#[derive(Clone, Copy)]
pub struct Layer {
    pub spelling: Spelling,
    /// The block that holds the rest of the nest.
    pub block: Block,
    /// The throw or the jump in the body by which execution reaches that block, if there is one.
    pub reached_by: Option<Construct>,
}

/// Every nest of up to `depth` layers, in families that differ only in the innermost layer and in
/// what that holds.
pub fn families(depth: u32, grammar: Arc<Grammar>) -> impl Iterator<Item = Vec<Nest>> {
    let shared = Arc::clone(&grammar);
    let outer_layers =
        (0..depth).flat_map(move |depth| stacks_of_layers(depth, Arc::clone(&shared)));
    iter::once(without_layers(&grammar)).chain(outer_layers.map(move |outer| {
        let stacks = with_one_more_layer(&outer, &grammar);
        stacks.iter().flat_map(|layers| with_each_ending(layers, &grammar)).collect()
    }))
}

pub fn without_layers(grammar: &Grammar) -> Vec<Nest> {
    with_each_ending(&[], grammar)
}

/// Every list of exactly `depth` layers.
fn stacks_of_layers(
    depth: u32,
    grammar: Arc<Grammar>,
) -> Box<dyn Iterator<Item = Vec<Layer>> + Send> {
    if depth == 0 {
        return Box::new(iter::once(Vec::new()));
    }
    let outer_layers = stacks_of_layers(depth - 1, Arc::clone(&grammar));
    Box::new(outer_layers.flat_map(move |outer| with_one_more_layer(&outer, &grammar)))
}

fn with_one_more_layer(outer: &[Layer], grammar: &Grammar) -> Vec<Vec<Layer>> {
    let mut stacks = Vec::new();
    for spelling in NESTING.into_iter().flat_map(|construct| grammar.spellings(construct)) {
        for &block in spelling.construct.blocks() {
            let ways: &[Option<Construct>] = match block {
                Block::Body => &[None],
                Block::Catch => &[Some(Throw)],
                Block::Finally => &[None, Some(Throw), Some(Return), Some(Break)],
            };
            for &reached_by in ways {
                if reached_by.is_none_or(|exit| is_allowed(exit, outer, grammar)) {
                    stacks.push([outer, &[Layer { spelling, block, reached_by }]].concat());
                }
            }
        }
    }
    stacks
}

fn with_each_ending(layers: &[Layer], grammar: &Grammar) -> Vec<Nest> {
    let is_in_function = grammar.has(Call);
    let endings = [Print, Throw, Break, Continue, Return]
        .into_iter()
        .filter(|&ending| is_allowed(ending, layers, grammar))
        .flat_map(|ending| grammar.spellings(ending));
    let mut nests = Vec::new();
    for ending in endings {
        for main in grammar.spellings(Main) {
            nests.push(Nest { main, is_in_function, layers: layers.to_vec(), ending });
        }
    }
    nests
}

/// Whether the language has the statement, and an exit has somewhere to go from inside these layers.
///
/// What the language forbids is left out later, so that it changes the name of no other case.
fn is_allowed(statement: Construct, layers: &[Layer], grammar: &Grammar) -> bool {
    let around = [TryCatch, Call].into_iter().filter(|&it| grammar.has(it));
    let around = around.map(|construct| (Block::Body, construct));
    let blocks = around.chain(layers.iter().map(|layer| (layer.block, layer.spelling.construct)));
    let exits = blocks.fold(Exits::NONE, |outer, (block, construct)| {
        Forbidden::default().allowed_in(block, construct, outer)
    });
    grammar.has(statement) && (statement == Print || exits.contains(statement))
}
