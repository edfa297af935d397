//! The result of checking a table, whether the macro or const evaluation checks it.

use proc_macro2::TokenStream;

/// The tokens that make a table's array: its bytes, or for a catch table an entry for each row.
pub(super) struct Array {
    /// Items and checks that `len` and `value` need.
    pub preamble: TokenStream,
    pub len: TokenStream,
    pub value: TokenStream,
}
