//! Tables that name constants, which const evaluation checks and packs.

use extab_runtime::__private::{Notation, packed_capacity};
use extab_runtime::Overlap;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::{Bytes, parenthesized};
use crate::ast::{Options, Place, Row, Value, ValueKind};

pub(super) fn rows(rows: &[Row], options: &Options) -> Bytes {
    let (limits, options) = limits_and_options(options);
    let (count, capacity) = (rows.len(), packed_capacity(rows.len()));
    let values = rows.iter().enumerate().map(|(id, row)| row_value(id, row));
    let reports = (rows.iter().enumerate())
        .map(|(id, row)| report("report_row", &quote!(__EXTAB_PLAN, #id), row.place));
    Bytes {
        preamble: quote! {
            #limits
            #[allow(long_running_const_eval)]
            const __EXTAB_PLAN: &__extab::Plan<#count, #capacity> =
                &__extab::Plan::new(&[#(#values),*], &#options);
            let _: (#(#reports,)*);
        },
        len: quote!(__EXTAB_PLAN.len),
        array: quote!(__extab::copy_prefix(&__EXTAB_PLAN.packed)),
    }
}

pub(super) fn packed(bytes: &TokenStream, place: Place, options: &Options) -> Bytes {
    let (limits, options) = limits_and_options(options);
    // A method call takes arrays, slices and references to either alike. The tuple keeps clippy
    // from calling the `&` of `packed = &BYTES` needless.
    let slice = quote_spanned! {place.last=>
        __extab::Packed { bytes: (#bytes,).0.split_at(0).1 }.bytes
    };
    let report = report("report_packed", &quote!(&__EXTAB_PACKED, &#options), place);
    Bytes {
        preamble: quote! {
            #limits
            const __EXTAB_PACKED: [::core::primitive::u8; #slice.len()] = __extab::copy_prefix(#slice);
            #[allow(long_running_const_eval)]
            let _: #report;
        },
        len: quote!(__EXTAB_PACKED.len()),
        array: quote!(__EXTAB_PACKED),
    }
}

/// The items and checks for `code_len` and `stack_size`, and the runtime's `Options`.
fn limits_and_options(options: &Options) -> (TokenStream, TokenStream) {
    let mut items = TokenStream::new();
    let [code_len, stack_size] = options.limits().map(|(name, limit)| {
        optional(limit.map(|limit| {
            let constant = format_ident!("__EXTAB_{}", name.to_uppercase());
            let value = widened(limit);
            let report = report("report_limit", &quote!(#name, #constant), limit.place);
            items.extend(quote! {
                const #constant: ::core::primitive::i128 = #value;
                let _: #report;
            });
            quote!(#constant)
        }))
    });
    let overlap = optional(options.overlap.map(|(overlap, _)| match overlap {
        Overlap::Innermost => quote!(__extab::Overlap::Innermost),
        Overlap::First => quote!(__extab::Overlap::First),
    }));
    let options = quote! {
        __extab::Options { code_len: #code_len, stack_size: #stack_size, overlap: #overlap }
    };
    (items, options)
}

fn optional(value: Option<TokenStream>) -> TokenStream {
    match value {
        Some(value) => quote!(::core::option::Option::Some(#value)),
        None => quote!(::core::option::Option::None),
    }
}

fn row_value(id: usize, row: &Row) -> TokenStream {
    let Row { cfgs, lasti, .. } = row;
    let [start, end, target, depth] = [&row.start, &row.end, &row.target, &row.depth].map(widened);
    let notation = match row.notation {
        Notation::Exclusive => quote!(Exclusive),
        Notation::Inclusive => quote!(Inclusive),
        Notation::Dis => quote!(Dis),
        Notation::Pycdas => quote!(Pycdas),
    };
    quote! {
        #cfgs
        __extab::Row {
            id: #id,
            notation: __extab::Notation::#notation,
            start: #start,
            end: #end,
            target: #target,
            depth: #depth,
            lasti: #lasti,
        }
    }
}

fn widened(value: &Value) -> TokenStream {
    match &value.kind {
        ValueKind::Literal(number) => {
            let number = Literal::i128_unsuffixed(*number);
            quote!(#number)
        }
        // In a field, unlike an argument, the parentheses of `(AT[2])` draw no lint.
        ValueKind::Constant(tokens) => {
            quote_spanned!(value.place.last=> __extab::Int { __extab: #tokens }.widen())
        }
    }
}

/// A type whose array length runs one of the runtime's `report_` functions, marked as `place`.
///
/// Each length is evaluated apart from the others, and by `cargo check`, so every bad row is
/// reported. A failed one also stops rustc from evaluating code that uses the table.
fn report(function: &str, arguments: &TokenStream, place: Place) -> TokenStream {
    let function = Ident::new(function, place.first);
    let arguments = parenthesized(arguments.clone(), place.last);
    let call = quote_spanned!(place.first=> __extab::#function #arguments);
    quote!([(); #call])
}
