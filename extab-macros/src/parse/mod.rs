//! Tokens to the types of `ast`.
//!
//! The syntax is read by hand because Rust's expression grammar would take `4..32` as one value
//! and `38 [0]` as an index, and because parsing must go on after a mistake.

mod cursor;
mod dis_row;
mod expression;
mod fragment;
mod header;
mod items;
mod labels;
mod literal;
mod nesting;
mod options;
mod paste;
mod range_row;
mod rows;
mod scan;

use proc_macro2::{TokenStream, TokenTree};

use crate::ast::program::Program;
use crate::ast::table::{Body, Table};
use crate::ast::{Diagnostic, Macro};
use cursor::Cursor;

type Parsed<T> = Result<T, Diagnostic>;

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
        let body = packed(&mut cursor).unwrap_or_else(|diagnostic| {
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

pub fn program(input: TokenStream) -> Program {
    let mut tokens: Vec<TokenTree> = input.into_iter().collect();
    let too_deep = nesting::cut(&mut tokens, Macro::Assemble);
    let mut cursor = Cursor::new(&tokens);
    let mut diagnostics = Vec::new();
    let options = options::parse(&mut cursor, Macro::Assemble, &mut diagnostics);
    // An option that could not be read may have been `step`.
    let needs_depths = options.step.is_none() && diagnostics.is_empty();
    let (header, body) = match header::parse(&mut cursor, &mut diagnostics) {
        Ok((header, block)) => (Some(header), items::parse(&block, needs_depths, &mut diagnostics)),
        Err(diagnostic) => {
            diagnostics.push(diagnostic);
            Default::default()
        }
    };
    if let (Some(step), [], []) = (&options.step, &body.items[..], &diagnostics[..]) {
        diagnostics.push(step.place.diagnostic("there is no code to verify; write an instruction"));
    }
    // What was cut out leaves mistakes that are not the user's.
    Program {
        options,
        header,
        body,
        diagnostics: if too_deep.is_empty() { diagnostics } else { too_deep },
    }
}

const PACKED_ALONE: &str = "`packed = ...` is the whole table; write either it or rows, not both";

fn packed(cursor: &mut Cursor<'_>) -> Parsed<Body> {
    cursor.advance(2);
    let what = "bytes after `packed =`, such as `include_bytes!(\"table.bin\")`";
    let bytes = expression::take(cursor, what)?;
    cursor.eat(",");
    match cursor::place_of(cursor.rest()) {
        Some(extra) => Err(extra.diagnostic(PACKED_ALONE)),
        None => Ok(Body::Packed(bytes)),
    }
}
