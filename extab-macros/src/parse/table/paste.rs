//! Recognising pasted input that is not rows.

use extab_runtime::__private::Notation;
use proc_macro2::{Delimiter, TokenTree};

use super::dis_row;
use crate::ast::Diagnostic;
use crate::parse::rust::cursor::{Cursor, as_group, contents, place_of};

/// One error for the whole input, if the input is another tool's output.
pub fn recognise(all: Cursor<'_>, has_clauses: bool) -> Option<Diagnostic> {
    let tokens = all.rest();
    let anywhere = |test: fn(Cursor<'_>) -> bool| (0..tokens.len()).any(|at| test(all.ahead(at)));
    let message = if anywhere(|cursor| cursor.at("=>")) {
        return None;
    } else if anywhere(at_javap) {
        "this looks like the table that `javap` prints; its rows catch classes, so write each in \
         `catch_table!` as `from..to => target for class`, as in `0..8 => 11 for Class::Io`"
            .to_owned()
    } else if has_clauses {
        return None;
    } else if let Some(bytes) = hex(tokens) {
        format!("this looks like packed bytes in hex; in its place, write `packed = {bytes:?}`")
    } else if let Some(form) = byte_list(tokens) {
        format!("this looks like packed bytes; write them as `packed = {form}`")
    } else if let Some(header) = late_header(all) {
        format!(
            "this looks like a whole listing of Python's code; paste only its exception table, \
             from `{header}` on"
        )
    } else if anywhere(at_instruction) {
        "this looks like a listing of Python's code, with no exception table after it; if the \
         function has none, its table is `exception_table! {}`"
            .to_owned()
    } else {
        return None;
    };
    Some(place_of(tokens)?.diagnostic(message))
}

/// The columns' names, or `0 8 11 Class` or `0 8 11 any`.
fn at_javap(cursor: Cursor<'_>) -> bool {
    let is_number = |at| matches!(cursor.ahead(at).peek(), Some(TokenTree::Literal(_)));
    let has_kind = ["Class", "any"].iter().any(|word| cursor.ahead(3).at_word(word));
    (0..3).all(is_number) && has_kind
        || ["from", "to", "target"].iter().zip(0..).all(|(word, at)| cursor.ahead(at).at_word(word))
}

/// Every function of Python 3.11 and later has a `RESUME`.
fn at_instruction(cursor: Cursor<'_>) -> bool {
    ["RESUME", "RETURN_VALUE", "RERAISE"].iter().any(|name| cursor.at_word(name))
}

fn late_header(all: Cursor<'_>) -> Option<&'static str> {
    match (1..all.rest().len()).find_map(|at| dis_row::eat_header(&mut all.ahead(at)))? {
        Notation::Pycdas => Some("[Exception Table]"),
        _ => Some("ExceptionTable:"),
    }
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
