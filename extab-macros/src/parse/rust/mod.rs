//! Rust's own syntax: tokens, expressions, types, literals and visibilities.

pub mod cursor;
pub mod expression;
mod fragment;
pub mod literal;
pub mod scan;
pub mod types;
pub mod visibility;
