//! What both ways of checking a table come to.

use proc_macro2::TokenStream;

/// How a table's array comes about: of bytes, or for clauses of one entry for each row.
pub(super) struct Array {
    /// Items and checks that `len` and `value` need.
    pub preamble: TokenStream,
    pub len: TokenStream,
    pub value: TokenStream,
}
