//! `pub static PROGRAM: Program<Op> = { ... };`

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

use super::Parsed;
use super::cursor::{Cursor, contents, fragment, place_of, seen_through};
use crate::ast::Mistake;
use crate::ast::program::Header;

const FORM: &str = "`static PROGRAM: Program<Op> = { ... };`";

/// Returns the block of items too.
pub fn parse(cursor: &mut Cursor<'_>, mistakes: &mut Vec<Mistake>) -> Parsed<(Header, Group)> {
    let start = *cursor;
    let mut cfgs = TokenStream::new();
    while cursor.at("#") {
        let attribute = *cursor;
        cursor.advance(1);
        if cursor.at("!") {
            return Err(cursor.previous().mistake("options go first; move this to the top"));
        }
        let inside = cursor.eat_group(Delimiter::Bracket).ok_or_else(|| cursor.expected("`[`"))?;
        if Cursor::new(&contents(inside)).at_word("cfg") {
            cfgs.extend(cursor.since(attribute).iter().cloned());
        }
    }
    visibility(cursor);
    if !(cursor.eat_word("static") || cursor.eat_word("const")) {
        return Err(cursor.expected(FORM));
    }
    let name = cursor.eat_name().ok_or_else(|| cursor.expected("the program's name"))?;
    if !cursor.eat_colon() {
        return Err(cursor.expected(&format!("`:` and the type, as in {FORM}")));
    }
    let type_start = *cursor;
    let block = loop {
        let next = cursor.ahead(1).peek().and_then(|token| seen_through(token, Delimiter::Brace));
        match next {
            Some(block) if cursor.at("=") && !cursor.since(type_start).is_empty() => break block,
            _ if cursor.peek().is_none() || cursor.at(";") => {
                return Err(cursor.expected(&format!("the type, `=` and the code, as in {FORM}")));
            }
            _ => cursor.advance(1),
        }
    };
    let [declaration, ty] =
        [start, type_start].map(|from| cursor.since(from).iter().cloned().collect());
    cursor.advance(2);
    if !cursor.eat(";") {
        mistakes.push(cursor.expected("`;` after the program"));
    } else if let Some(extra) = place_of(cursor.rest()) {
        mistakes.push(extra.mistake("`assemble!` takes one program; give this its own"));
    }
    Ok((Header { declaration, cfgs, name, ty }, block))
}

/// Takes `pub`, `pub(crate)` or a `$v:vis`. `None` if that leaves the item private.
pub fn visibility(cursor: &mut Cursor<'_>) -> Option<TokenStream> {
    let start = *cursor;
    match fragment(std::slice::from_ref(cursor.peek()?)).as_deref() {
        Some([]) => {
            cursor.advance(1);
            return None;
        }
        Some(inner) if Cursor::new(inner).at_word("pub") => cursor.advance(1),
        None if cursor.eat_word("pub") => _ = cursor.eat_group(Delimiter::Parenthesis),
        _ => return None,
    }
    Some(cursor.since(start).iter().map(TokenTree::clone).collect())
}
