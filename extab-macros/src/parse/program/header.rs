//! `pub static PROGRAM: Program<Op> = { ... };`

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;

use crate::ast::Diagnostic;
use crate::ast::program::Header;
use crate::parse::rust::cursor::{
    Cursor, Parsed, contents, fragment, is_comma, is_word, place_of, seen_through,
};
use crate::parse::rust::visibility::visibility;
use crate::parse::stray;

const FORM: &str = "`static PROGRAM: Program<Op> = { ... };`";

/// Returns the block of items too.
pub fn parse(
    cursor: &mut Cursor<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Parsed<(Header, Group)> {
    let start = *cursor;
    let mut shared = TokenStream::new();
    while cursor.at("#") {
        if let Some(comment) = stray::comment(*cursor) {
            return Err(comment);
        }
        cursor.advance(1);
        if cursor.at("!") {
            return Err(cursor.previous().diagnostic("options go first; move this to the top"));
        }
        let inside = cursor.eat_group(Delimiter::Bracket).ok_or_else(|| cursor.expected("`[`"))?;
        shared.extend(shared_part(&contents(inside)).map(|part| quote!(#[#part])));
    }
    visibility(cursor);
    let Some(keyword) = ["static", "const"].into_iter().find(|word| cursor.eat_word(word)) else {
        return Err(cursor.expected(FORM));
    };
    let keyword = Ident::new(keyword, Span::call_site());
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
        diagnostics.push(cursor.expected("`;` after the program"));
    } else if let Some(comment) = stray::comment(*cursor) {
        diagnostics.push(comment);
    } else if let Some(extra) = place_of(cursor.rest()) {
        diagnostics.push(extra.diagnostic("`assemble!` takes one program; give this its own"));
    }
    Ok((Header { declaration, shared, keyword, name, ty }, block))
}

/// The part of a program's attribute that its `pub` labels need too: `cfg`, `doc(hidden)` and the
/// lints that are allowed.
fn shared_part(attribute: &[TokenTree]) -> Option<TokenStream> {
    let mut cursor = Cursor::new(attribute);
    let name = cursor.eat_name()?.to_string();
    let arguments = contents(cursor.eat_group(Delimiter::Parenthesis)?);
    let is_hidden = matches!(&arguments[..], [word] if is_word(word, "hidden"));
    match name.as_str() {
        "cfg" | "allow" => Some(attribute.iter().cloned().collect()),
        "doc" if is_hidden => Some(quote!(doc(hidden))),
        // The lint may fire on the program and not on a label.
        "expect" => Some(quote!(allow(#(#arguments)*))),
        "cfg_attr" => {
            let mut parts = arguments.split(is_comma);
            let condition = parts.next()?;
            let shared: Vec<_> = parts
                .filter_map(|part| shared_part(fragment(part).as_deref().unwrap_or(part)))
                .collect();
            (!shared.is_empty()).then(|| quote!(cfg_attr(#(#condition)*, #(#shared),*)))
        }
        _ => None,
    }
}
