//! `packed = BYTES`

use super::paste;
use super::rows::PACKED_ALONE;
use crate::ast::table::Body;
use crate::ast::{Diagnostic, Expression};
use crate::parse::rust::cursor::{Cursor, Parsed, place_of};
use crate::parse::rust::expression;
use crate::parse::stray;

pub fn parse(cursor: &mut Cursor<'_>) -> Parsed<Body> {
    let all = *cursor;
    cursor.advance(2);
    bytes(cursor).map(Body::Packed).map_err(|diagnostic| pasted(all).unwrap_or(diagnostic))
}

fn bytes(cursor: &mut Cursor<'_>) -> Parsed<Expression> {
    let what = "bytes after `packed =`, such as `include_bytes!(\"table.bin\")`";
    let bytes = expression::take(cursor, what)?;
    cursor.eat(",");
    match place_of(cursor.rest()) {
        Some(extra) if cursor.at(";") && cursor.rest().len() == 1 => {
            Err(extra.diagnostic("nothing goes after the bytes; remove this `;`"))
        }
        Some(extra) => Err(extra.diagnostic(PACKED_ALONE)),
        None => Ok(bytes),
    }
}

/// The error for stray text, or for bytes that have no brackets around them.
fn pasted(all: Cursor<'_>) -> Option<Diagnostic> {
    let stray = all.positions().find_map(|at| stray::comment(at).or_else(|| stray::prompt(at)));
    stray.or_else(|| {
        let advice = paste::packed_bytes(all.ahead(2).rest())?;
        Some(place_of(all.rest())?.diagnostic(advice))
    })
}
