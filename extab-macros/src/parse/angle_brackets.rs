//! Angle brackets around the input, as in `exception_table!(< 4..32 => 38 >)`.

use proc_macro2::TokenTree;

use super::options;
use super::rust::cursor::{Cursor, place_of};
use super::rust::types::skip_generics;
use crate::ast::{Diagnostic, Macro};

/// Takes such brackets out of `tokens`, and returns the error. What they held can then be read as
/// usual, so that code which names the program or relies on `#![crate]` gets no error of its own.
pub fn remove(tokens: &mut Vec<TokenTree>, which: Macro) -> Option<Diagnostic> {
    let close = tokens.iter().rposition(|token| !is_one_of(token, ",;"))?;
    if !is_one_of(&tokens[close], ">") {
        return None;
    }
    // The options may stand outside the brackets.
    let mut cursor = Cursor::new(tokens);
    options::parse(&mut cursor, which, &mut Vec::new());
    if !cursor.at("<") || at_qualified_path(cursor) {
        return None;
    }
    let open = tokens.len() - cursor.rest().len();
    let place = place_of(&tokens[open..=close])?;
    tokens.remove(close);
    tokens.remove(open);
    Some(place.diagnostic(
        "angle brackets are not part of the macro's input; leave out this `<` and its `>`",
    ))
}

fn is_one_of(token: &TokenTree, symbols: &str) -> bool {
    matches!(token, TokenTree::Punct(punct) if symbols.contains(punct.as_char()))
}

/// A valid row may start with `<T as Trait>::START`, and end with `None::<u8>`.
fn at_qualified_path(mut cursor: Cursor<'_>) -> bool {
    skip_generics(&mut cursor) && cursor.at("::")
}
