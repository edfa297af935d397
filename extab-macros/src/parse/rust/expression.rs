//! Taking an expression, and making it ready to be emitted.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

use super::cursor::{Cursor, Parsed, as_group, contents, place_of};
use super::scan::{self, Context};
use super::{fragment, literal};
use crate::ast::{Diagnostic, Expression, Place, Value, ValueKind};

/// Takes any expression; `what` describes it if it is missing.
pub fn take(cursor: &mut Cursor<'_>, what: &str) -> Parsed<Expression> {
    let tokens = scan::expression(cursor, Context::Value);
    let place = place_of(tokens).ok_or_else(|| cursor.expected(what))?;
    refuse_self(tokens)?;
    Ok(Expression { tokens: to_stream(tokens)?, place })
}

/// Takes an integer, likewise.
pub fn take_value(cursor: &mut Cursor<'_>, what: &str) -> Parsed<Value> {
    let tokens = scan::expression(cursor, Context::Number);
    to_value(tokens).unwrap_or_else(|| Err(cursor.expected(what)))
}

/// `None` if there are no tokens.
pub fn to_value(tokens: &[TokenTree]) -> Option<Parsed<Value>> {
    let place = place_of(tokens)?;
    let kind = match literal::parse(tokens, place) {
        Some(literal) => literal.map(ValueKind::Literal),
        None => refuse_self(tokens).and_then(|()| to_stream(tokens)).map(ValueKind::Constant),
    };
    Some(kind.map(|kind| Value { kind, place }))
}

/// The value in `[...]`.
pub fn depth(brackets: &Group) -> Parsed<Value> {
    let tokens = contents(brackets);
    if tokens.is_empty() {
        let message = "expected a depth in the brackets; leave them out for a depth of 0";
        return Err(Place::at(brackets.span()).diagnostic(message));
    }
    let mut cursor = Cursor::new(&tokens);
    let depth = take_value(&mut cursor, "a depth")?;
    cursor.expect_end("the depth")?;
    Ok(depth)
}

pub fn to_stream(tokens: &[TokenTree]) -> Parsed<TokenStream> {
    match tokens.last() {
        Some(operator) if scan::lacks_operand(tokens) => {
            Err(Place::at(operator.span())
                .diagnostic(format!("expected a value after `{operator}`")))
        }
        _ => Ok(fragment::protect(tokens)),
    }
}

/// For a row or an item that is skipped, adds advice, and the expressions that an editor completes.
pub fn with_recovery_hints(mut diagnostic: Diagnostic, tokens: &[TokenTree]) -> Diagnostic {
    let mut cursor = Cursor::new(tokens);
    let mut has_label = false;
    while let Some(token) = cursor.peek() {
        has_label |= cursor.at("'");
        cursor.advance(1);
        if let Some(brackets) = as_group(token, Delimiter::Bracket) {
            diagnostic.unfinished.push(brackets.stream());
        }
    }
    if has_label {
        diagnostic.message += "; if this is one expression, put it in braces";
    }
    cursor = Cursor::new(tokens);
    while cursor.peek().is_some() {
        cursor.eat_word("for");
        match scan::expression(&mut cursor, Context::Number) {
            [] if cursor.eat("=>") || cursor.eat("..=") || cursor.eat("..") => {}
            [] => cursor.advance(1),
            tokens => diagnostic.unfinished.push(tokens.iter().cloned().collect()),
        }
    }
    diagnostic
}

fn refuse_self(tokens: &[TokenTree]) -> Parsed<()> {
    tokens.iter().try_for_each(|token| match token {
        // A block may hold an `impl` with a `Self` of its own.
        TokenTree::Group(group) if group.delimiter() != Delimiter::Brace => {
            refuse_self(&contents(group))
        }
        TokenTree::Ident(word) if word == "Self" => Err(Place::at(word.span()).diagnostic(
            "the table's bytes are a `static`, which cannot see `Self`; write the type's name",
        )),
        _ => Ok(()),
    })
}
