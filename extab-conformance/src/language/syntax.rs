//! The syntax tree of a program.

use std::iter;

use crate::language::construct::{Block, Construct, Spelling};

/// A statement with all that it holds. A whole program is a `Main`.
#[derive(Clone)]
pub struct Statement {
    pub spelling: Spelling,
    /// What `<n>` becomes. Statements are numbered in the order of the source.
    pub number: u32,
    /// A statement uses the innermost variable that was declared with this label. The variable's name
    /// comes from the number of its declaration, so it is unique in a batch too.
    pub variable: u8,
    /// What `<value>` becomes.
    pub value: u8,
    blocks: [Vec<Statement>; Block::ALL.len()],
}

impl Statement {
    /// Makes a statement whose blocks are yet to be filled, and which is yet to be numbered.
    pub fn new(spelling: Spelling) -> Self {
        Self { spelling, number: 0, variable: 0, value: 0, blocks: Default::default() }
    }

    /// Makes a statement that is spelled with the construct's first template.
    pub fn plain(construct: Construct) -> Self {
        Self::new(construct.first_spelling())
    }

    pub fn with(mut self, block: Block, statements: Vec<Self>) -> Self {
        *self.block_mut(block) = statements;
        self
    }

    pub fn construct(&self) -> Construct {
        self.spelling.construct
    }

    /// The block is empty if the construct does not have it.
    pub fn block(&self, block: Block) -> &[Self] {
        &self.blocks[block as usize]
    }

    pub fn block_mut(&mut self, block: Block) -> &mut Vec<Self> {
        &mut self.blocks[block as usize]
    }

    /// The statements of each block, without those that are inside them.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = &Self> {
        self.blocks.iter().flatten()
    }

    /// This statement and all that are inside it, in the order of the source.
    pub fn statements(&self) -> impl Iterator<Item = &Self> {
        let mut to_visit = vec![self];
        iter::from_fn(move || {
            let next = to_visit.pop()?;
            to_visit.extend(next.children().rev());
            Some(next)
        })
    }

    /// A copy of this statement, with `new` in the place of the statement that has this number.
    pub fn replacing(&self, number: u32, new: &[Self]) -> Vec<Self> {
        if self.number == number {
            return new.to_vec();
        }
        let edit =
            |block: &Vec<Self>| block.iter().flat_map(|it| it.replacing(number, new)).collect();
        vec![Self { blocks: self.blocks.each_ref().map(edit), ..*self }]
    }

    /// Numbers the statements afresh, starting with 0 for this one.
    pub fn numbered(mut self) -> Self {
        self.number_from(&mut 0);
        self
    }

    fn number_from(&mut self, next: &mut u32) {
        self.number = *next;
        *next += 1;
        self.blocks.iter_mut().flatten().for_each(|inner| inner.number_from(next));
    }
}
