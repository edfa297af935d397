//! Recognising pasted input that is not rows.

use proc_macro2::{Delimiter, TokenTree};

use super::rows::{CLAUSES_ONLY, at_range_row};
use super::{dis_row, listing};
use crate::ast::Diagnostic;
use crate::parse::rust::cursor::{Cursor, as_group, contents, place_of};

const JAVAP: &str = "this looks like the table that `javap` prints; its rows catch classes, so write \
    each in `catch_table!` as `from..to => target for class`, as in `0..8 => 11 for Class::Io`";

/// One error for the whole input, if it is a listing of Python's code. Rows in it may have been read.
pub fn python_listing(all: Cursor<'_>, has_clauses: bool) -> Option<Diagnostic> {
    if has_arrows(all) {
        return None;
    }
    let advice = listing::advice(all)?;
    let message = if has_clauses { format!("{CLAUSES_ONLY}\n{advice}") } else { advice };
    Some(place_of(all.rest())?.diagnostic(message))
}

/// One error for input that does not start with a row, if it is another tool's output or has a title.
pub fn recognise(all: Cursor<'_>, has_clauses: bool) -> Option<Diagnostic> {
    let message = if has_arrows(all) {
        None
    } else if all.positions().any(at_javap) {
        Some(JAVAP.to_owned())
    } else if has_clauses {
        None
    } else {
        packed_bytes(all.rest()).or_else(|| listing::only_the_table(all))
    };
    match message {
        Some(message) => Some(place_of(all.rest())?.diagnostic(message)),
        None => title(all, has_clauses),
    }
}

/// How to write `tokens`, if they are the bytes of a table.
pub fn packed_bytes(tokens: &[TokenTree]) -> Option<String> {
    if let Some(bytes) = hex(tokens) {
        return Some(format!(
            "this looks like packed bytes in hex; in its place, write `packed = {bytes:?}`"
        ));
    }
    let form = byte_list(tokens)?;
    Some(format!("this looks like packed bytes; write them as `packed = {form}`"))
}

/// Only the macros' own rows have a `=>`.
fn has_arrows(all: Cursor<'_>) -> bool {
    all.positions().any(|at| at.at("=>"))
}

/// Text before the first row. It is not skipped, since it may stand for the header of either `dis` or
/// pycdas, whose rows look the same and differ in meaning.
fn title(all: Cursor<'_>, has_clauses: bool) -> Option<Diagnostic> {
    let is_text = matches!(all.peek()?, TokenTree::Ident(_) | TokenTree::Group(_));
    if !is_text || dis_row::eat_header(&mut { all }).is_some() {
        return None;
    }
    let mut end = all.positions().find(|at| {
        dis_row::is_next(at) || [":", "->", "=>", ".."].iter().any(|symbol| at.at(symbol))
    })?;
    let has_colon = end.eat_colon();
    let message = if dis_row::is_next(&end) && has_clauses {
        CLAUSES_ONLY
    } else if dis_row::is_next(&end) {
        "this is not a header that the macro knows; write `ExceptionTable:` if `dis` printed these \
         rows, or `[Exception Table]` if pycdas did"
    } else if has_colon && (at_range_row(end) || end.at_packed() || end.at("#")) {
        "a table has no title; remove this, or make it a comment with `//`"
    } else {
        return None;
    };
    Some(place_of(end.since(all))?.diagnostic(message))
}

/// The columns' names, or `0 8 11 Class` or `0 8 11 any`.
fn at_javap(cursor: Cursor<'_>) -> bool {
    let is_number = |at| matches!(cursor.ahead(at).peek(), Some(TokenTree::Literal(_)));
    let has_kind = ["Class", "any"].iter().any(|word| cursor.ahead(3).at_word(word));
    (0..3).all(is_number) && has_kind
        || ["from", "to", "target"].iter().zip(0..).all(|(word, at)| cursor.ahead(at).at_word(word))
}

/// A table is at least four bytes, and its first has the top bit set.
fn hex(tokens: &[TokenTree]) -> Option<Vec<u8>> {
    let text: String = tokens.iter().map(TokenTree::to_string).collect();
    let digits = text.trim_start_matches("0x").trim_matches('"').replace(' ', "");
    let nibbles: Vec<u32> =
        digits.chars().map(|digit| digit.to_digit(16)).collect::<Option<_>>()?;
    let bytes: Vec<u8> = nibbles.chunks_exact(2).map(|two| (two[0] << 4 | two[1]) as u8).collect();
    (nibbles.len() == 2 * bytes.len() && matches!(bytes[..], [0x80..=0xff, _, _, _, ..]))
        .then_some(bytes)
}

/// How to write them.
fn byte_list(tokens: &[TokenTree]) -> Option<&'static str> {
    let is_byte_string = |text: String| text.starts_with("b\"");
    let is_listed = |token: &TokenTree| match token {
        TokenTree::Punct(punct) => punct.as_char() == ',',
        token => matches!(token, TokenTree::Literal(_)),
    };
    match tokens {
        [TokenTree::Literal(literal)] => is_byte_string(literal.to_string()).then_some("b\"...\""),
        [list] | [TokenTree::Punct(_), list] => {
            byte_list(&contents(as_group(list, Delimiter::Bracket)?))
        }
        _ => (tokens.len() >= 4 && tokens.iter().all(is_listed)).then_some("[130, 4, 7, 0]"),
    }
}
