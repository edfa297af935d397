#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod ast;
mod expand;
mod parse;

use ast::Macro;
use proc_macro::TokenStream;

/// Checks a table of exception handlers at compile time, and packs it into a `Table<'static>`.
///
/// The expansion names `::extab_runtime`, or the path in `#![crate = path]`. The crate `extab`
/// wraps this macro so that no path is needed, and documents the syntax.
#[proc_macro]
pub fn exception_table(input: TokenStream) -> TokenStream {
    expand::table(parse::table(input.into(), Macro::ExceptionTable)).into()
}

/// Checks rows that each catch something, and makes a `CatchTable<'static, K>` of them.
///
/// The crate `extab` wraps and documents it, as it does [`exception_table!`].
#[proc_macro]
pub fn catch_table(input: TokenStream) -> TokenStream {
    expand::table(parse::table(input.into(), Macro::CatchTable)).into()
}

/// Assembles a program with labels and `try` blocks into a `Program<T>`, at compile time.
///
/// The crate `extab` wraps and documents it, as it does [`exception_table!`].
#[proc_macro]
pub fn assemble(input: TokenStream) -> TokenStream {
    expand::program(parse::program(input.into())).into()
}
