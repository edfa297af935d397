//! The pieces that every expansion is made of.
//!
//! An editor takes each name that has the span of a user's token for that token. So where rustc is
//! to mark the user's tokens, their spans go on brackets, and never on names.

use extab_runtime::__private::{NO_LIMIT, packed_capacity};
use proc_macro2::{Delimiter, Group, Literal, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

use crate::ast::{Diagnostic, Expression, LinkSection, Options, Place, Value, ValueKind};

pub fn runtime(options: &Options) -> TokenStream {
    let runtime = options.runtime.clone().unwrap_or_else(|| quote!(::extab_runtime));
    quote!(#runtime::__private)
}

/// The first statements of an expansion: the name `__extab`, and the errors.
pub fn prelude(options: &Options, mut diagnostics: Vec<Diagnostic>) -> TokenStream {
    let runtime = runtime(options);
    // Not the crate itself: older compilers refuse to import `$crate`.
    let mut prelude = quote!(use #runtime::{self as __extab, Fallback as _};);
    diagnostics.sort_by_key(|diagnostic| diagnostic.rows_before);
    for diagnostic in &diagnostics {
        // As an expression, an error also stops rustc from evaluating code that uses the result.
        let error = compile_error(diagnostic);
        prelude.extend(quote!(let () = #error;));
    }
    let unfinished: Vec<_> =
        diagnostics.iter().flat_map(|diagnostic| &diagnostic.unfinished).collect();
    if !unfinished.is_empty() {
        prelude.extend(quote! {
            #[allow(unexpected_cfgs)]
            let () = {
                #[cfg(rust_analyzer)]
                {
                    macro_rules! __extab_complete { ($($t:tt)*) => { let _ = $($t)*; } }
                    #(__extab_complete!(#unfinished);)*
                }
            };
        });
    }
    for (at, LinkSection { condition, place, .. }) in
        options.link_sections.iter().enumerate().skip(1)
    {
        let earlier = options.link_sections[..at].iter().map(|section| &section.condition);
        let error = compile_error(&place.diagnostic(
            "`link_section` is given twice: this condition and an earlier one both hold",
        ));
        prelude.extend(quote!(#[cfg(all(#condition, any(#(#earlier),*)))] let () = #error;));
    }
    prelude
}

fn compile_error(Diagnostic { place, message, .. }: &Diagnostic) -> TokenStream {
    let mut message = Literal::string(message);
    message.set_span(place.last);
    let arguments = parenthesized(quote!(#message), place.last);
    // With the user's span, a path is read in their edition, and in 2015 `::core` is no crate.
    quote_spanned!(place.first=> compile_error! #arguments)
}

/// The `static` that holds a table's bytes, named `__EXTAB_BYTES`.
pub fn bytes(options: &Options, len: &TokenStream, array: &TokenStream) -> TokenStream {
    let sections = options.link_sections.iter().map(|section| &section.attribute);
    quote!(#(#[#sections])* static __EXTAB_BYTES: [__extab::u8; #len] = #array;)
}

/// Room for the packed bytes of so many rows.
pub fn capacity(rows: usize) -> TokenStream {
    let wanted = Literal::usize_unsuffixed(packed_capacity(rows));
    // A call costs a constant of its own, and only a 16-bit target is ever short of room.
    if packed_capacity(rows) < 30_000 {
        quote!(#wanted)
    } else {
        quote!({ __extab::room_for_bytes(#wanted) })
    }
}

/// The attribute that lets const evaluation check so many rows. There is none where rustc's lint
/// cannot fire, since a user's `forbid` would refuse it.
pub fn allow_long_running(rows: usize) -> Option<TokenStream> {
    const SURELY_QUICK_ROWS: usize = 4000;
    (rows > SURELY_QUICK_ROWS).then(|| quote!(#[allow(long_running_const_eval)]))
}

/// `value` as an `i128`.
pub fn widened(value: &Value) -> TokenStream {
    match &value.kind {
        ValueKind::Literal(number) => TokenTree::from(Literal::i128_unsuffixed(*number)).into(),
        // In a field, unlike an argument, the parentheses of `(AT[2])` draw no lint.
        ValueKind::Constant(tokens) => quote!(__extab::Int { __extab: #tokens }.__extab_widen()),
    }
}

/// An expression for the limit `name`. The items that it needs are added to `items`.
pub fn limit(name: &str, limit: Option<&Value>, items: &mut TokenStream) -> TokenStream {
    let Some(limit) = limit else { return quote!(#NO_LIMIT) };
    if limit.literal().is_some_and(|limit| limit >= 0) {
        return widened(limit);
    }
    let (constant, value) = (format_ident!("__EXTAB_{}", name.to_uppercase()), widened(limit));
    let report = report(&quote!(limit), quote!(#name, #constant), limit.place);
    items.extend(quote!(const #constant: __extab::i128 = #value; let _: #report;));
    quote!(#constant)
}

/// A type whose array length runs one of the runtime's `Report` functions, marked as `place`.
///
/// Each length is evaluated apart from the others, and by `cargo check`, so every bad row is
/// reported. A failed one also stops rustc from evaluating code that uses the table.
pub fn report(function: &TokenStream, arguments: TokenStream, place: Place) -> TokenStream {
    let call = marked_call(quote!(__extab::Report::#function), arguments, place);
    quote!([(); #(#call)*])
}

/// A call is marked from its first token to its closing parenthesis.
pub fn marked_call(function: TokenStream, arguments: TokenStream, place: Place) -> [TokenTree; 2] {
    [parenthesized(function, place.first), parenthesized(arguments, place.last)]
}

/// `expression` as one operand, in parentheses that draw no lint and change no error's place.
pub fn operand(expression: &Expression) -> TokenTree {
    parenthesized(expression.tokens.clone(), ours_at(expression.place.last))
}

/// A span at the user's token, which lints still know for the macro's own.
pub fn ours_at(span: Span) -> Span {
    Span::call_site().located_at(span)
}

pub fn parenthesized(tokens: TokenStream, span: Span) -> TokenTree {
    let mut group = Group::new(Delimiter::Parenthesis, tokens);
    group.set_span(span);
    group.into()
}
