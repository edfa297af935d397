//! Tokens to the types of `ast`.
//!
//! The syntax has its own parser because Rust's expression grammar would take `4..32` as one value
//! and `38 [0]` as an index, and because parsing must recover from a syntax error.
//!
//! Imports go one way: `table/` and `program/` use the files beside them, which every macro shares,
//! and `rust/`, which uses none of the others.

mod angle_brackets;
mod nesting;
mod options;
mod program;
mod rust;
mod stray;
mod table;

pub use program::program;
pub use table::table;
