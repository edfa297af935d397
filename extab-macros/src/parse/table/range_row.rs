//! `start..end => target [depth] lasti`

use extab_runtime::__private::Notation;
use proc_macro2::{Delimiter, TokenStream, TokenTree};

use crate::ast::table::Row;
use crate::ast::{Place, Value, ValueKind};
use crate::parse::rust::cursor::{Cursor, Parsed, expression_fragment, fragment, seen_through};
use crate::parse::rust::expression::{self, take_value};
use crate::parse::rust::scan::{self, Context};

pub fn parse(cursor: &mut Cursor<'_>, cfgs: Option<TokenStream>) -> Parsed<Row> {
    let (start, notation, end) = range(cursor)?;
    if !cursor.eat("=>") {
        return Err(cursor.expected("`=>` and the handler's offset after the range"));
    }
    let tokens = scan::expression(cursor, Context::Number);
    let Some((target, depth)) = target_and_depth(tokens)? else {
        return Err(cursor.expected("the handler's offset after `=>`"));
    };
    let lasti = cursor.eat_word("lasti");
    let place = start.place.to(cursor.previous());
    let depth = depth.unwrap_or(Value { kind: ValueKind::Literal(0), place });
    Ok(Row { cfgs, notation, start, end, target, depth, lasti, catches: None, place })
}

/// `for Class::Io`. It is evaluated where the macro is called, so it may use `Self`.
pub fn catches(cursor: &mut Cursor<'_>) -> Parsed<TokenStream> {
    if !cursor.eat_word("for") {
        return Err(
            cursor.expected("`for` and what the row catches, as in `0..8 => 20 for Class::Io`")
        );
    }
    match scan::expression(cursor, Context::Value) {
        [] => Err(cursor.expected("what the row catches after `for`")),
        tokens => expression::to_stream(tokens),
    }
}

fn range(cursor: &mut Cursor<'_>) -> Parsed<(Value, Notation, Value)> {
    // A whole range can arrive as one `$range:expr`.
    if cursor.ahead(1).at("=>") {
        if let Some(tokens) = expression_fragment(&cursor.rest()[..1]) {
            cursor.advance(1);
            let mut inner = Cursor::new(&tokens);
            let range = range(&mut inner)?;
            return inner.expect_end("the range").map(|()| range);
        }
    }
    let start = take_value(cursor, "a row such as `4..32 => 38 [0]`")?;
    let notation = if cursor.at("..=>") {
        cursor.advance(2);
        Notation::Exclusive
    } else if cursor.eat("..=") {
        Notation::Inclusive
    } else if cursor.at("..") && !cursor.at("...") {
        cursor.advance(2);
        Notation::Exclusive
    } else {
        return Err(cursor.expected("`..` or `..=` after the start of the range"));
    };
    Ok((start, notation, take_value(cursor, "the end of the range")?))
}

fn target_and_depth(tokens: &[TokenTree]) -> Parsed<Option<(Value, Option<Value>)>> {
    // `38 [0]` can arrive as one `$handler:expr`. `AT[2]` that arrives so is just a target.
    if let Some(inner) = expression_fragment(tokens).filter(|inner| is_indexed_number(inner)) {
        return target_and_depth(&inner);
    }
    let (target, brackets) = match tokens {
        // These brackets belong to a macro call.
        [.., TokenTree::Punct(bang), _] if bang.as_char() == '!' => (tokens, None),
        [target @ .., last] => match seen_through(last, Delimiter::Bracket) {
            Some(brackets) => (target, Some(brackets)),
            None => (tokens, None),
        },
        [] => return Ok(None),
    };
    if let (Some(brackets), true) = (&brackets, target.is_empty() || is_indexed_number(target)) {
        return Err(Place::at(brackets.span()).diagnostic(if target.is_empty() {
            "expected the handler's offset between `=>` and the depth"
        } else {
            "a row has one depth; remove these brackets"
        }));
    }
    let Some(target) = expression::to_value(target).transpose()? else { return Ok(None) };
    Ok(Some((target, brackets.as_ref().map(expression::depth).transpose()?)))
}

/// A byte string can be indexed. A number cannot, so its brackets hold a depth.
fn is_indexed_number(tokens: &[TokenTree]) -> bool {
    let [number, TokenTree::Group(_)] = tokens else { return false };
    let inner = fragment(std::slice::from_ref(number));
    matches!(inner.as_deref().unwrap_or(&tokens[..1]), [TokenTree::Literal(literal)]
        if !literal.to_string().ends_with(['"', '#']))
}
