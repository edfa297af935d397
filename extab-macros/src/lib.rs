#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod ast;
mod expand;
mod parse;

/// Checks a table of exception handlers at compile time, and packs it into a `Table<'static>`.
///
/// The expansion names `::extab_runtime`, or the path in `#![crate = path]`. The crate `extab`
/// wraps this macro so that no path is needed, and documents the syntax.
#[proc_macro]
pub fn exception_table(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand::expand(parse::parse(input.into())).into()
}
