//! The value of an integer literal of any size.

use proc_macro2::{Literal, TokenTree};
use syn::Lit;

use super::cursor::{Parsed, fragment};
use crate::ast::Place;

/// `None` unless `tokens` are a single literal, perhaps negated.
pub fn parse(tokens: &[TokenTree], place: Place) -> Option<Parsed<i128>> {
    match tokens {
        [TokenTree::Literal(literal)] => Some(integer(literal, place)),
        [TokenTree::Punct(minus), TokenTree::Literal(literal)] if minus.as_char() == '-' => Some(
            integer(literal, place)
                .map(|n| if n == i128::MAX { i128::MIN } else { n.saturating_neg() }),
        ),
        _ => parse(&fragment(tokens)?, place),
    }
}

fn integer(literal: &Literal, place: Place) -> Parsed<i128> {
    // Macros run unoptimised, and syn's reader would be most of a long table's compile time.
    let text = literal.to_string();
    if let Ok(value) = text.parse::<u32>() {
        return Ok(value.into());
    }
    let int = match Lit::new(literal.clone()) {
        Lit::Int(int) => int,
        Lit::Byte(byte) => return Ok(byte.value().into()),
        _ => return Err(place.diagnostic(format!("expected an integer, found `{text}`"))),
    };
    let digits = int.base10_digits();
    let value =
        digits.parse().unwrap_or(if digits.starts_with('-') { i128::MIN } else { i128::MAX });
    let suffix = int.suffix();
    let max = match suffix {
        "u8" => u8::MAX.into(),
        "i8" => i8::MAX.into(),
        "u16" => u16::MAX.into(),
        "i16" => i16::MAX.into(),
        // Whatever overflows these is far too large for a table, and gets that error.
        "" | "u32" | "i32" | "u64" | "i64" | "u128" | "i128" | "usize" | "isize" => i128::MAX,
        _ => return Err(place.diagnostic(format!("`{suffix}` is not an integer type; remove it"))),
    };
    if value > max {
        return Err(place.diagnostic(format!("{value} does not fit `{suffix}`; remove the suffix")));
    }
    Ok(value)
}
