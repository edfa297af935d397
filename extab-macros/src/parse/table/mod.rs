//! The input of `exception_table!` and `catch_table!`.

mod dis_row;
mod packed;
mod paste;
mod range_row;
mod rows;

use proc_macro2::{TokenStream, TokenTree};

use super::rust::cursor::Cursor;
use super::{nesting, options};
use crate::ast::Macro;
use crate::ast::table::{Body, Table};

pub fn table(input: TokenStream, which: Macro) -> Table {
    let mut tokens: Vec<TokenTree> = input.into_iter().collect();
    let too_deep = nesting::cut(&mut tokens, which);
    let mut cursor = Cursor::new(&tokens);
    let mut diagnostics = Vec::new();
    let options = options::parse(&mut cursor, which, &mut diagnostics);
    let has_clauses = which == Macro::CatchTable;
    let body = if has_clauses { Body::Clauses } else { Body::Rows };
    if !too_deep.is_empty() {
        return Table { options, body: body(Vec::new()), diagnostics: too_deep };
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
    let (mut rows, mut in_rows) = rows::parse(&mut cursor, notation, has_clauses);
    if in_rows.first().is_some_and(|diagnostic| diagnostic.rows_before == 0) {
        if let Some(diagnostic) = paste::recognise(all, has_clauses) {
            (rows, in_rows) = (Vec::new(), vec![diagnostic]);
        }
    }
    diagnostics.append(&mut in_rows);
    Table { options, body: body(rows), diagnostics }
}
