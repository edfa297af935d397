//! What a paste brings along from Python or from an email, and Rust does not skip.
//!
//! A macro cannot see where a line ends, so it cannot skip these either. Any error after one would be
//! a guess, so each is reported alone.

use proc_macro2::Delimiter;

use super::rust::cursor::Cursor;
use crate::ast::Diagnostic;

/// The error, if the cursor is at a `#` that starts neither an attribute nor an option.
pub fn comment(cursor: Cursor<'_>) -> Option<Diagnostic> {
    if !cursor.at("#") {
        return None;
    }
    let mut after = cursor.ahead(1);
    let is_attribute =
        after.at("!") || after.at_word("cfg") || after.eat_any_group(Delimiter::Bracket).is_some();
    let message = "`#` does not start a comment in Rust; use `//` for each comment";
    (!is_attribute).then(|| cursor.ahead(1).previous().diagnostic(message))
}

/// The error, if the cursor is at Python's prompt.
pub fn prompt(cursor: Cursor<'_>) -> Option<Diagnostic> {
    cursor.at(">>>").then(|| {
        cursor.ahead(1).previous().to(cursor.ahead(3).previous()).diagnostic(
            "`>>>` is Python's prompt, and not part of the table; remove each prompt, and the \
             command after it",
        )
    })
}

/// The error for the mark at the cursor, such as the `>` that quotes a line.
pub fn line_mark(cursor: Cursor<'_>, mark: char) -> Diagnostic {
    let message = format!("`{mark}` is not part of the table; remove it from each line");
    cursor.ahead(1).previous().diagnostic(message)
}
