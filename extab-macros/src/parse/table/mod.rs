//! The input of `exception_table!` and `catch_table!`.

mod dis_row;
mod listing;
mod packed;
mod paste;
mod range_row;
mod rows;

use proc_macro2::{TokenStream, TokenTree};

use super::rust::cursor::Cursor;
use super::{angle_brackets, nesting, options};
use crate::ast::table::{Body, Table};
use crate::ast::{Diagnostic, Macro};

pub fn table(input: TokenStream, which: Macro) -> Table {
    let mut tokens: Vec<TokenTree> = input.into_iter().collect();
    let mut in_brackets = nesting::cut(&mut tokens, which);
    in_brackets.extend(angle_brackets::remove(&mut tokens, which));
    let mut cursor = Cursor::new(&tokens);
    let mut diagnostics = Vec::new();
    let options = options::parse(&mut cursor, which, &mut diagnostics);
    let has_clauses = which == Macro::CatchTable;
    let body = if has_clauses { Body::Clauses } else { Body::Rows };
    if !in_brackets.is_empty() {
        return Table { options, body: body(Vec::new()), diagnostics: in_brackets };
    }
    let all = cursor;
    // The header may be left behind when labelled `dis` rows are replaced with `packed =`.
    let notation = dis_row::eat_header(&mut cursor);
    if cursor.at_packed() && !has_clauses {
        if let Some((_, place)) = options.overlap {
            diagnostics.push(place.diagnostic("packed bytes are already flat; remove `overlap`"));
        }
        let body = packed::parse(&mut cursor).unwrap_or_else(|diagnostic| {
            diagnostics.push(diagnostic);
            Body::Rows(Vec::new())
        });
        return Table { options, body, diagnostics };
    }
    let (rows, mut in_rows) = match rows::parse(&mut cursor, notation, has_clauses) {
        Ok((rows, in_rows)) => match one_cause(all, &in_rows, has_clauses) {
            Some(cause) => (Vec::new(), vec![cause]),
            None => (rows, in_rows),
        },
        // A listing has marks of its own, such as the `>>` at a jump's target.
        Err(stray) => (Vec::new(), vec![paste::python_listing(all, has_clauses).unwrap_or(stray)]),
    };
    diagnostics.append(&mut in_rows);
    Table { options, body: body(rows), diagnostics }
}

/// The error that replaces all those in the rows, if they come from pasting the wrong thing.
fn one_cause(all: Cursor<'_>, in_rows: &[Diagnostic], has_clauses: bool) -> Option<Diagnostic> {
    let starts_with_a_row = in_rows.first()?.rows_before > 0;
    let listing = paste::python_listing(all, has_clauses);
    if starts_with_a_row { listing } else { listing.or_else(|| paste::recognise(all, has_clauses)) }
}
