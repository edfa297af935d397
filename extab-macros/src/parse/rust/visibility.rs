//! The visibility of a program or a label.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::cursor::{Cursor, fragment};

/// Takes `pub`, `pub(crate)` or a `$v:vis`. `None` if the item is private.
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
