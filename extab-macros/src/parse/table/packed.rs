//! `packed = BYTES`

use crate::ast::table::Body;
use crate::parse::rust::cursor::{Cursor, Parsed, place_of};
use crate::parse::rust::expression;

pub const PACKED_ALONE: &str =
    "`packed = ...` is the whole table; write either it or rows, not both";

pub fn parse(cursor: &mut Cursor<'_>) -> Parsed<Body> {
    cursor.advance(2);
    let what = "bytes after `packed =`, such as `include_bytes!(\"table.bin\")`";
    let bytes = expression::take(cursor, what)?;
    cursor.eat(",");
    match place_of(cursor.rest()) {
        Some(extra) => Err(extra.diagnostic(PACKED_ALONE)),
        None => Ok(Body::Packed(bytes)),
    }
}
