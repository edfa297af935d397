//! Finding where an expression ends. What it means is left to rustc.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

use super::cursor::{Cursor, as_group, contents, is_word, place_of};
use super::{Parsed, literal};
use crate::ast::{Place, Value, ValueKind};

/// Words that an operand may follow, and words that may follow an operand.
const PREFIX_WORDS: [&str; 6] = ["as", "else", "if", "match", "const", "unsafe"];
const INFIX_WORDS: [&str; 2] = ["as", "else"];

/// Takes tokens up to the table's own punctuation, or up to an operand that follows another with
/// no operator between them, such as `lasti` or the next row after a missing comma.
pub fn take<'a>(cursor: &mut Cursor<'a>) -> &'a [TokenTree] {
    let start = *cursor;
    let mut after = After::Operator;
    while let Some(token) = cursor.peek() {
        after = match (token, after) {
            (TokenTree::Punct(punct), _) => match punct.as_char() {
                ',' | ';' | '#' => break,
                '<' if after == After::Operator => {
                    skip_generics(cursor);
                    after = After::Operand;
                    continue;
                }
                '.' if cursor.at("..") => break,
                '-' if cursor.at("->") => break,
                first @ ('=' | ':' | '<' | '>' | '!') => {
                    if ["==", "::", "<<", "<=", ">=", "!="].iter().any(|pair| cursor.at(pair)) {
                        cursor.advance(1);
                    } else if matches!(first, '=' | ':') {
                        break;
                    }
                    After::Operator
                }
                _ => After::Operator,
            },
            (TokenTree::Literal(_), After::Operator) => After::Literal,
            (TokenTree::Ident(word), After::Operator) => {
                if PREFIX_WORDS.iter().any(|w| word == w) {
                    After::Operator
                } else {
                    After::Operand
                }
            }
            (TokenTree::Ident(word), _) if INFIX_WORDS.iter().any(|w| word == w) => After::Operator,
            (TokenTree::Group(group), _) => match (group.delimiter(), after) {
                (Delimiter::None, After::Operand | After::Literal) => break,
                (Delimiter::Parenthesis, After::Literal) => break,
                (Delimiter::Brace, After::Literal) if cursor.since(start).len() == 1 => break,
                _ => After::Operand,
            },
            _ => break,
        };
        cursor.advance(1);
    }
    cursor.since(start)
}

#[derive(Clone, Copy, PartialEq)]
enum After {
    Operator,
    Operand,
    Literal,
}

/// Steps over the `<...>` of `f::<A, B>()` or `<T as Trait>::N`, commas and all.
fn skip_generics(cursor: &mut Cursor<'_>) {
    let mut open = 0_usize;
    while cursor.peek().is_some() && !cursor.at("=>") {
        if cursor.eat("->") {
            continue;
        }
        open = open + usize::from(cursor.at("<")) - usize::from(cursor.at(">"));
        cursor.advance(1);
        if open == 0 {
            return;
        }
    }
}

/// Takes a value; `what` describes it if it is missing.
pub fn take_value(cursor: &mut Cursor<'_>, what: &str) -> Parsed<Value> {
    let tokens = take(cursor);
    to_value(tokens).unwrap_or_else(|| Err(cursor.expected(what)))
}

/// `None` if there are no tokens.
pub fn to_value(tokens: &[TokenTree]) -> Option<Parsed<Value>> {
    let place = place_of(tokens)?;
    let kind = match literal::parse(tokens, place) {
        Some(literal) => literal.map(ValueKind::Literal),
        None => to_stream(tokens).map(ValueKind::Constant),
    };
    Some(kind.map(|kind| Value { kind, place }))
}

/// The value in `[...]`.
pub fn depth(brackets: &Group) -> Parsed<Value> {
    let tokens = contents(brackets);
    if tokens.is_empty() {
        let message = "expected a depth in the brackets; leave them out for a depth of 0";
        return Err(Place::at(brackets.span()).mistake(message));
    }
    let mut cursor = Cursor::new(&tokens);
    let depth = take_value(&mut cursor, "a depth")?;
    cursor.expect_end("the depth")?;
    Ok(depth)
}

/// An expression, ready to be emitted.
pub fn to_stream(tokens: &[TokenTree]) -> Parsed<TokenStream> {
    if let Some(last @ TokenTree::Punct(operator)) = tokens.last() {
        if operator.as_char() != '>' {
            return Err(
                Place::at(last.span()).mistake(format!("expected a value after `{operator}`"))
            );
        }
    }
    refuse_self(tokens)?;
    Ok(tokens.iter().map(keep_precedence).collect())
}

fn refuse_self(tokens: &[TokenTree]) -> Parsed<()> {
    tokens.iter().try_for_each(|token| match token {
        // A block may hold an `impl` with a `Self` of its own.
        TokenTree::Group(group) if group.delimiter() != Delimiter::Brace => {
            refuse_self(&contents(group))
        }
        TokenTree::Ident(word) if word == "Self" => Err(Place::at(word.span()).mistake(
            "the table's bytes are a `static`, which cannot see `Self`; write the type's name",
        )),
        _ => Ok(()),
    })
}

/// rustc ignores the invisible delimiters of a `macro_rules!` fragment that a procedural macro
/// hands back, so `$e * 2` with `1 + 1` for `$e` would be 3.
fn keep_precedence(token: &TokenTree) -> TokenTree {
    let Some(group) = as_group(token, Delimiter::None) else { return token.clone() };
    let tokens = contents(group);
    let is_path = tokens.iter().all(|token| match token {
        TokenTree::Punct(punct) => punct.as_char() == ':',
        TokenTree::Ident(_) => !is_word(token, "as"),
        _ => false,
    });
    if is_path {
        return token.clone();
    }
    Group::new(Delimiter::Parenthesis, tokens.iter().map(keep_precedence).collect()).into()
}
