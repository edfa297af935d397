//! Reading templates, and spelling a program with them.

use std::collections::HashMap;

use crate::language::construct::{Block, Construct, Spelling};
use crate::language::error::{LanguageError, Mistake};
use crate::language::syntax::Statement;

const NUMBER: &str = "<n>";

/// The templates of a language, ready to be filled in.
#[derive(Default, PartialEq, Eq)]
pub struct Templates(HashMap<Construct, Vec<Template>>);

type Template = Vec<Piece>;

#[derive(PartialEq, Eq)]
enum Piece {
    Text(String),
    Newline,
    Number,
    /// `indent` is the white space that starts the placeholder's line in the template.
    Block {
        block: Block,
        indent: String,
    },
}

impl Templates {
    pub fn add(&mut self, construct: Construct, template: &str) {
        self.0.entry(construct).or_default().push(parse(template));
    }

    pub fn count(&self, construct: Construct) -> usize {
        self.0.get(&construct).map_or(0, Vec::len)
    }

    pub fn source(&self, program: &Statement) -> String {
        let mut source = String::new();
        self.write_statement(&mut source, program, "");
        source
    }

    fn write_statement(&self, source: &mut String, statement: &Statement, indent: &str) {
        let Spelling { construct, template } = statement.spelling;
        for piece in &self.0[&construct][template] {
            match piece {
                Piece::Text(text) => source.push_str(text),
                Piece::Newline => source.extend(["\n", indent]),
                Piece::Number => source.push_str(&statement.number.to_string()),
                Piece::Block { block, indent: more } => {
                    self.write_block(source, statement.block(*block), &[indent, more].concat());
                }
            }
        }
    }

    fn write_block(&self, source: &mut String, statements: &[Statement], indent: &str) {
        for (position, statement) in statements.iter().enumerate() {
            if position > 0 {
                source.extend(["\n", indent]);
            }
            self.write_statement(source, statement, indent);
        }
    }
}

/// Checks that the template has the placeholders of its construct, and no others.
pub fn check(construct: Construct, template: &str) -> Result<(), LanguageError> {
    let lacks = |placeholder| Mistake::Lacks { construct, template: template.into(), placeholder };
    if construct.needs_number() && !template.contains(NUMBER) {
        return Err(LanguageError(lacks(NUMBER)));
    }
    let (needed, others): (Vec<_>, Vec<_>) =
        Block::ALL.into_iter().partition(|block| construct.blocks().contains(block));
    let is_present = |block: &Block| template.contains(block.placeholder());
    if let Some(missing) = needed.into_iter().find(|block| !is_present(block)) {
        return Err(LanguageError(lacks(missing.placeholder())));
    }
    if let Some(extra) = others.into_iter().find(is_present) {
        let (template, placeholder) = (template.into(), extra.placeholder());
        return Err(LanguageError(Mistake::Extra { construct, template, placeholder }));
    }
    Ok(())
}

fn parse(template: &str) -> Template {
    let mut pieces = Vec::new();
    for (position, line) in template.split('\n').enumerate() {
        if position > 0 {
            pieces.push(Piece::Newline);
        }
        let indent = &line[..line.len() - line.trim_start().len()];
        let mut rest = line;
        while let Some((before, piece, after)) = split_at_placeholder(rest, indent) {
            pieces.extend([Piece::Text(before.into()), piece]);
            rest = after;
        }
        pieces.push(Piece::Text(rest.into()));
    }
    pieces
}

/// The first placeholder in `text`, with what is before it and after it.
fn split_at_placeholder<'a>(text: &'a str, indent: &str) -> Option<(&'a str, Piece, &'a str)> {
    text.match_indices('<').find_map(|(start, _)| {
        let (before, rest) = text.split_at(start);
        if let Some(after) = rest.strip_prefix(NUMBER) {
            return Some((before, Piece::Number, after));
        }
        Block::ALL.into_iter().find_map(|block| {
            let after = rest.strip_prefix(block.placeholder())?;
            Some((before, Piece::Block { block, indent: indent.into() }, after))
        })
    })
}
