//! `4 to 32 -> 38 [0] lasti`, as Python's `dis` prints it.

use extab_runtime::__private::Notation;
use proc_macro2::{Delimiter, TokenStream, TokenTree};

use crate::ast::table::Row;
use crate::ast::{Value, ValueKind};
use crate::parse::rust::cursor::{Cursor, Parsed, contents, place_of};
use crate::parse::rust::{expression, literal};

pub const LABELS: &str = "\
`dis` of Python 3.13 and later prints labels, which carry no offsets.
For a function `f`, run this in Python and put what it prints in place of these lines:
print(\"packed =\", list(f.__code__.co_exceptiontable))";

/// The header says which tool printed the rows. Those of pycdas look the same, but exclude the end.
pub fn eat_header(cursor: &mut Cursor<'_>) -> Option<Notation> {
    let mut ahead = *cursor;
    let notation = if ahead.eat_word("ExceptionTable") {
        ahead.eat_colon().then_some(Notation::Dis)?
    } else {
        let words = contents(ahead.eat_group(Delimiter::Bracket)?);
        let mut words = Cursor::new(&words);
        let is_header = words.eat_word("Exception") && words.eat_word("Table");
        (is_header && words.peek().is_none()).then_some(Notation::Pycdas)?
    };
    *cursor = ahead;
    Some(notation)
}

pub fn is_next(cursor: &Cursor<'_>) -> bool {
    cursor.ahead(1 + usize::from(cursor.at("-"))).at_word("to")
}

pub fn is_labelled(cursor: &Cursor<'_>) -> bool {
    let Some(TokenTree::Ident(word)) = cursor.peek() else { return false };
    word.to_string().strip_prefix('L').is_some_and(|number| number.parse::<u32>().is_ok())
}

pub fn parse(
    cursor: &mut Cursor<'_>,
    cfgs: Option<TokenStream>,
    notation: Notation,
) -> Parsed<Row> {
    let start = number(cursor, "start")?;
    if !cursor.eat_word("to") {
        return Err(cursor.expected("`to`, as in `4 to 32 -> 38 [0]`"));
    }
    let end = number(cursor, "end")?;
    if !cursor.eat("->") {
        return Err(cursor.expected("`->`, as in `4 to 32 -> 38 [0]`"));
    }
    let target = number(cursor, "target")?;
    let Some(brackets) = cursor.eat_any_group(Delimiter::Bracket) else {
        return Err(target
            .place
            .diagnostic("expected the depth after the target, as in `4 to 32 -> 38 [0]`"));
    };
    let depth = expression::depth(&brackets)?;
    let lasti = cursor.eat_word("lasti");
    let place = start.place.to(cursor.previous());
    Ok(Row { cfgs, notation, start, end, target, depth, lasti, catches: None, place })
}

fn number(cursor: &mut Cursor<'_>, field: &str) -> Parsed<Value> {
    let len = 1 + usize::from(cursor.at("-"));
    let tokens = cursor.ahead(len).since(*cursor);
    let Some((value, place)) =
        place_of(tokens).and_then(|place| Some((literal::parse(tokens, place)?, place)))
    else {
        return Err(
            cursor.expected(&format!("the {field} as a plain number, the way `dis` prints it"))
        );
    };
    cursor.advance(len);
    Ok(Value { kind: ValueKind::Literal(value?), place })
}
