//! Finding where an expression ends. What it means is left to rustc.

use proc_macro2::{Delimiter, TokenTree};

use super::cursor::{Cursor, delimiter_of, is_literal, skip_through};
use super::types::{skip_generics, skip_lifetime, skip_type};

/// What the macro expects the expression to be.
#[derive(Clone, Copy, PartialEq)]
pub enum Context {
    /// A number. A range, an assignment or a label in it needs brackets, so that it ends at the
    /// `..` of a row, and at a `=` or `:` that is a mistake.
    Number,
    /// Any value at all.
    Value,
}

#[derive(Clone, Copy, PartialEq)]
enum After {
    Operator,
    /// A `..` or a `break`, whose operand may be left out.
    OpenOperator,
    Operand,
    Literal,
}

/// Takes tokens up to the macro's own punctuation, or up to an operand that follows another with
/// no operator between them, such as `lasti` or the next row after a missing comma.
pub fn expression<'a>(cursor: &mut Cursor<'a>, context: Context) -> &'a [TokenTree] {
    let start = *cursor;
    Scanner::run(cursor, context);
    cursor.since(start)
}

/// Whether an expression ends with an operator that has nothing after it.
pub fn lacks_operand(tokens: &[TokenTree]) -> bool {
    matches!(tokens.last(), Some(TokenTree::Punct(_)))
        && Scanner::run(&mut Cursor::new(tokens), Context::Value) == After::Operator
}

struct Scanner<'a> {
    start: Cursor<'a>,
    context: Context,
    after: After,
    /// How many of `if`, `match`, `while` and `for` have not reached their block.
    open_heads: usize,
}

impl<'a> Scanner<'a> {
    fn run(cursor: &mut Cursor<'a>, context: Context) -> After {
        let mut scanner = Self { start: *cursor, context, after: After::Operator, open_heads: 0 };
        while let Some(after) = scanner.next(cursor) {
            scanner.after = after;
        }
        scanner.after
    }

    fn wants_operand(&self) -> bool {
        matches!(self.after, After::Operator | After::OpenOperator)
    }

    fn is_bare_number(&self) -> bool {
        self.context == Context::Number && self.open_heads == 0
    }

    /// Takes one operator or operand. At the end of the expression, it takes nothing.
    fn next(&mut self, cursor: &mut Cursor<'a>) -> Option<After> {
        let token = cursor.peek()?;
        if self.wants_operand() && skip_lifetime(cursor) {
            // It labels a loop or a block, or else follows a `break`.
            let is_label = !self.is_bare_number() && cursor.eat_colon();
            return Some(if is_label { After::Operator } else { After::OpenOperator });
        }
        let after = match token {
            TokenTree::Punct(punct) => return self.punctuation(punct.as_char(), cursor),
            TokenTree::Ident(word) => return self.word(&word.to_string(), cursor),
            TokenTree::Literal(_) => self.wants_operand().then_some(After::Literal)?,
            TokenTree::Group(group) => {
                match (delimiter_of(group), self.after) {
                    (_, After::Operator) => {}
                    (Delimiter::Brace, _) if self.open_heads > 0 => self.open_heads -= 1,
                    (_, After::OpenOperator) => {}
                    (Delimiter::None, _) | (Delimiter::Parenthesis, After::Literal) => return None,
                    (Delimiter::Brace, After::Literal) if cursor.since(self.start).len() == 1 => {
                        return None;
                    }
                    _ => {}
                }
                After::Operand
            }
        };
        cursor.advance(1);
        Some(after)
    }

    fn punctuation(&self, first: char, cursor: &mut Cursor<'a>) -> Option<After> {
        let (len, after) = match first {
            ',' | ';' => return None,
            // An attribute before the whole expression is that of a row or an item.
            '#' if !self.wants_operand() || cursor.since(self.start).is_empty() => return None,
            '#' => cursor.ahead(1).eat_group(Delimiter::Bracket).map(|_| (2, After::Operator))?,
            '?' => (1, After::Operand),
            '.' if cursor.at("..") && self.is_bare_number() => return None,
            '.' if cursor.at("..=") => (3, After::Operator),
            '.' if cursor.at("..") => (2, After::OpenOperator),
            // Unlike a number, the field of a tuple can be called.
            '.' if is_literal(cursor.ahead(1).peek()) => (2, After::Operand),
            '<' if self.wants_operand() && skip_generics(cursor) => (0, After::Operand),
            '|' if self.wants_operand() && !cursor.at("|=") && skip_closure_head(cursor) => {
                (0, After::Operator)
            }
            _ if cursor.at("->") || cursor.at("=>") => return None,
            _ if ["==", "::", "<<", "<=", ">=", "!=", "||"].iter().any(|two| cursor.at(two)) => {
                (2, After::Operator)
            }
            ':' => return None,
            '=' if self.is_bare_number() => return None,
            _ => (1, After::Operator),
        };
        cursor.advance(len);
        Some(after)
    }

    fn word(&mut self, word: &str, cursor: &mut Cursor<'_>) -> Option<After> {
        if !self.wants_operand() && !matches!(word, "as" | "else") {
            return None;
        }
        cursor.advance(1);
        let is_prefix = match word {
            "as" => !skip_type(cursor),
            "let" => skip_pattern(cursor),
            "for" if skip_generics(cursor) => true,
            "for" if !skip_through(cursor, |ahead| ahead.at_word("in")) => false,
            "for" | "if" | "match" | "while" => {
                self.open_heads += 1;
                true
            }
            "else" | "const" | "unsafe" | "loop" | "move" | "mut" => true,
            "return" | "yield" => true,
            "break" => return Some(After::OpenOperator),
            "continue" => {
                skip_lifetime(cursor);
                false
            }
            // These three are also names, in some edition or in all.
            "raw" => cursor.at_word("const") || cursor.at_word("mut"),
            "async" => cursor.at_word("move") || cursor.at("|") || at_block(*cursor),
            "try" => at_block(*cursor),
            _ => false,
        };
        Some(if is_prefix { After::Operator } else { After::Operand })
    }
}

fn at_block(mut cursor: Cursor<'_>) -> bool {
    cursor.eat_any_group(Delimiter::Brace).is_some()
}

/// Skips the `PATTERN =` of a `let`.
fn skip_pattern(cursor: &mut Cursor<'_>) -> bool {
    skip_through(cursor, |ahead| !ahead.eat("..=") && ahead.at("="))
}

/// Skips `|a, b| -> Type`.
fn skip_closure_head(cursor: &mut Cursor<'_>) -> bool {
    let mut bars = 0;
    let found = skip_through(cursor, |ahead| {
        bars += usize::from(ahead.at("|"));
        bars == 2
    });
    if found && cursor.eat("->") {
        skip_type(cursor);
    }
    found
}
