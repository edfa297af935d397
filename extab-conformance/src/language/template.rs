//! Reading templates, and spelling a program with them.

use std::fmt::Write;

use crate::language::construct::{Block, Construct, Spelling};
use crate::language::error::{LanguageError, Mistake};
use crate::language::syntax::Statement;

const NUMBER: &str = "<n>";
const VARIABLE: &str = "<variable>";
const VALUE: &str = "<value>";

/// The templates of a language, ready to be filled in.
#[derive(Default, PartialEq, Eq)]
pub struct Templates([Vec<Template>; Construct::ALL.len()]);

type Template = Vec<Piece>;

#[derive(Clone, PartialEq, Eq)]
enum Piece {
    Text(String),
    Newline,
    Number,
    Variable,
    Value,
    /// `indent` is the white space that starts the placeholder's line in the template.
    Block {
        block: Block,
        indent: String,
    },
}

impl Templates {
    pub fn add(&mut self, construct: Construct, template: &str) {
        self.0[construct as usize].push(parse(construct, template));
    }

    pub fn count(&self, construct: Construct) -> usize {
        self.0[construct as usize].len()
    }

    pub fn source(&self, program: &Statement) -> Box<str> {
        let mut writer = Writer {
            templates: self,
            source: String::with_capacity(4096),
            indent: String::new(),
            declarations: Vec::new(),
        };
        writer.statement(program);
        writer.source.as_str().into()
    }
}

struct Writer<'a> {
    templates: &'a Templates,
    source: String,
    indent: String,
    /// The variables that are in scope, with the innermost last.
    declarations: Vec<&'a Statement>,
}

impl<'a> Writer<'a> {
    fn statement(&mut self, statement: &'a Statement) {
        let Spelling { construct, template } = statement.spelling;
        let in_scope = self.declarations.len();
        self.declarations.extend((construct == Construct::Variable).then_some(statement));
        for piece in &self.templates.0[construct as usize][template] {
            match piece {
                Piece::Text(text) => self.source.push_str(text),
                Piece::Newline => self.source.extend(["\n", &self.indent]),
                Piece::Number => _ = write!(self.source, "{}", statement.number),
                Piece::Value => _ = write!(self.source, "{}", statement.value),
                Piece::Variable => {
                    let declaration =
                        self.declarations.iter().rfind(|it| it.variable == statement.variable);
                    _ = write!(
                        self.source,
                        "v{}",
                        declaration.expect("a variable in scope").number
                    );
                }
                Piece::Block { block, indent } => self.block(statement.block(*block), indent),
            }
        }
        self.declarations.truncate(in_scope);
    }

    fn block(&mut self, statements: &'a [Statement], indent: &str) {
        self.indent.push_str(indent);
        for (position, statement) in statements.iter().enumerate() {
            if position > 0 {
                self.source.extend(["\n", &self.indent]);
            }
            self.statement(statement);
        }
        self.indent.truncate(self.indent.len() - indent.len());
    }
}

/// Checks that the template has the placeholders of its construct, and no others.
pub fn check(construct: Construct, template: &str) -> Result<(), LanguageError> {
    // Each placeholder is listed with whether it is needed. One that is not listed may be there or not.
    let mut rules = Vec::new();
    rules.extend(construct.needs_number().then_some((NUMBER, true)));
    if construct.has_variable() {
        rules.extend([(VARIABLE, true), (VALUE, construct.has_value())]);
    }
    rules
        .extend(Block::ALL.map(|block| (block.placeholder(), construct.blocks().contains(&block))));
    rules.retain(|&(placeholder, is_needed)| template.contains(placeholder) != is_needed);
    let template = template.into();
    let missing = rules.iter().find(|(_, is_needed)| *is_needed);
    match (missing, rules.first()) {
        (Some(&(placeholder, _)), _) => {
            Err(LanguageError(Mistake::Lacks { construct, template, placeholder }))
        }
        (_, Some(&(placeholder, _))) => {
            Err(LanguageError(Mistake::Extra { construct, template, placeholder }))
        }
        _ => Ok(()),
    }
}

fn parse(construct: Construct, template: &str) -> Template {
    let mut pieces = Vec::new();
    for (position, line) in template.split('\n').enumerate() {
        if position > 0 {
            pieces.push(Piece::Newline);
        }
        let indent = &line[..line.len() - line.trim_start().len()];
        let placeholders = placeholders(construct, indent);
        let mut rest = line;
        while let Some((before, piece, after)) = split_at_placeholder(rest, &placeholders) {
            pieces.extend([Piece::Text(before.into()), piece]);
            rest = after;
        }
        pieces.push(Piece::Text(rest.into()));
    }
    pieces
}

/// What is not copied as text, in a line of a template that has this indentation.
fn placeholders(construct: Construct, indent: &str) -> Vec<(&'static str, Piece)> {
    let mut all = vec![(NUMBER, Piece::Number)];
    all.extend(
        Block::ALL
            .map(|block| (block.placeholder(), Piece::Block { block, indent: indent.into() })),
    );
    if construct.has_variable() {
        all.extend([(VARIABLE, Piece::Variable), (VALUE, Piece::Value)]);
    }
    all
}

/// The first placeholder in `text`, with what is before it and after it.
fn split_at_placeholder<'a>(
    text: &'a str,
    placeholders: &[(&str, Piece)],
) -> Option<(&'a str, Piece, &'a str)> {
    text.match_indices('<').find_map(|(start, _)| {
        let (before, rest) = text.split_at(start);
        placeholders.iter().find_map(|(placeholder, piece)| {
            Some((before, piece.clone(), rest.strip_prefix(placeholder)?))
        })
    })
}
