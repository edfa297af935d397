//! Tokens to an `Input`.
//!
//! The syntax is read by hand because Rust's expression grammar would take `4..32` as one value
//! and `38 [0]` as an index, and because parsing must go on after a mistake.

mod cursor;
mod dis_row;
mod expression;
mod literal;
mod options;
mod range_row;
mod rows;

use proc_macro2::{TokenStream, TokenTree};

use crate::ast::{Body, Input, Mistake};
use cursor::Cursor;

type Parsed<T> = Result<T, Mistake>;

pub fn parse(input: TokenStream) -> Input {
    let tokens: Vec<TokenTree> = input.into_iter().collect();
    let mut cursor = Cursor::new(&tokens);
    let mut mistakes = Vec::new();
    let options = options::parse(&mut cursor, &mut mistakes);
    // The header may be left behind when labelled `dis` rows are replaced with `packed =`.
    let has_header = dis_row::eat_header(&mut cursor);
    let body = if cursor.at_packed() {
        if let Some((_, place)) = options.overlap {
            mistakes.push(place.mistake("packed bytes are already flat; remove `overlap`"));
        }
        packed(&mut cursor).unwrap_or_else(|mistake| {
            mistakes.push(mistake);
            Body::Rows(Vec::new())
        })
    } else {
        Body::Rows(rows::parse(&mut cursor, has_header, &mut mistakes))
    };
    Input { options, body, mistakes }
}

const PACKED_ALONE: &str = "`packed = ...` is the whole table; write either it or rows, not both";

fn packed(cursor: &mut Cursor<'_>) -> Parsed<Body> {
    cursor.advance(2);
    let tokens = expression::take(cursor);
    let Some(place) = cursor::place_of(tokens) else {
        return Err(
            cursor.expected("bytes after `packed =`, such as `include_bytes!(\"table.bin\")`")
        );
    };
    cursor.eat(",");
    match cursor::place_of(cursor.rest()) {
        Some(extra) => Err(extra.mistake(PACKED_ALONE)),
        None => Ok(Body::Packed(expression::to_stream(tokens)?, place)),
    }
}
