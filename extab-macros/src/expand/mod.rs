//! An `Input` to the expression that replaces it.
//!
//! Item names are not hygienic, so every name that is in scope of the user's expressions starts
//! with `__extab` or `__EXTAB`.

mod constant;
mod literal;

use proc_macro2::{Delimiter, Group, Literal, TokenStream};
use quote::{quote, quote_spanned};

use crate::ast::{Body, Input, Mistake};

/// How the bytes come about.
struct Bytes {
    /// Items and checks that `len` and `array` need.
    preamble: TokenStream,
    len: TokenStream,
    array: TokenStream,
}

pub fn expand(Input { options, body, mut mistakes }: Input) -> TokenStream {
    let Bytes { preamble, len, array } = match &body {
        Body::Rows(rows) => literal::pack(rows, &options, &mut mistakes)
            .unwrap_or_else(|| constant::rows(rows, &options)),
        Body::Packed(bytes, place) => constant::packed(bytes, *place, &options),
    };
    let runtime = options.runtime.unwrap_or_else(|| quote!(::extab_runtime));
    let link_section = options.link_section.into_iter();
    mistakes.sort_by_key(|mistake| mistake.rows_before);
    // As expressions, the errors also stop rustc from evaluating code that uses the table.
    let errors = mistakes.iter().map(compile_error);
    quote!({
        // Not the crate itself: older compilers refuse to import `$crate`.
        use #runtime::__private as __extab;
        #(let () = #errors;)*
        #preamble
        #(#[#link_section])*
        static __EXTAB_BYTES: [::core::primitive::u8; #len] = #array;
        __extab::Table::from_trusted_bytes(&__EXTAB_BYTES)
    })
}

fn compile_error(Mistake { place, message, .. }: &Mistake) -> TokenStream {
    let mut message = Literal::string(message);
    message.set_span(place.last);
    let arguments = parenthesized(quote!(#message), place.last);
    quote_spanned!(place.first=> ::core::compile_error! #arguments)
}

/// A call is marked from its first token to its closing parenthesis, so this sets where that ends.
fn parenthesized(arguments: TokenStream, span: proc_macro2::Span) -> Group {
    let mut group = Group::new(Delimiter::Parenthesis, arguments);
    group.set_span(span);
    group
}
