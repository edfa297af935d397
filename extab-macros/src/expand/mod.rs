//! The types of `ast` to the tokens that replace the macro.
//!
//! Item names are not hygienic, so every name that is in scope of the user's expressions starts
//! with `__extab` or `__EXTAB`. Functions are called by path, so that no trait of theirs is asked.

mod array;
mod constant;
mod literal;
mod program;
mod steps;
mod table;
mod tokens;

pub use program::program;
pub use table::table;
