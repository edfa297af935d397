//! Tables that const evaluation checks and packs.

use extab_runtime::__private::Kind;
use extab_runtime::Overlap;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::array::Array;
use super::steps::{bind_slice, reading};
use super::tokens::{allow_long_running, capacity, limit, ours_at, parenthesized, report, widened};
use crate::ast::table::Row;
use crate::ast::{Expression, Options};

/// rustc takes more than twice as long over a constant that is twice as long.
const ROWS_IN_A_CHUNK: usize = 128;

pub(super) fn rows(rows: &[Row], kind: Kind, options: &Options) -> Array {
    let (mut preamble, runtime_options) = runtime_options(options, kind);
    let numbers: Vec<_> = rows.iter().enumerate().map(numbers).collect();
    let chunks: Vec<_> = (numbers.chunks(ROWS_IN_A_CHUNK).enumerate())
        .map(|(at, chunk)| {
            if rows.len() <= ROWS_IN_A_CHUNK {
                return quote!(&[#(#chunk),*]);
            }
            let name = format_ident!("__EXTAB_ROWS_{at}");
            preamble.extend(quote!(const #name: &[__extab::Numbers] = &[#(#chunk),*];));
            quote!(#name)
        })
        .collect();
    let count = rows.len();
    let capacity = capacity(if let Kind::Clauses = kind { 0 } else { count });
    let forms = Literal::byte_string(&rows.iter().map(Row::form).collect::<Vec<_>>());
    let allow = allow_long_running(count);
    let (plan, in_code) = with_reading(
        options,
        |reading| quote!(__extab::Plan::of_rows(&[#(#chunks),*], #forms, #runtime_options, #reading)),
    );
    let reports = (rows.iter().enumerate())
        .map(|(id, row)| report(&quote!(at), quote!(__EXTAB_PLAN, #id), row.place))
        .chain(in_code);
    preamble.extend(quote! {
        #allow
        const __EXTAB_PLAN: &__extab::Plan<#count, #capacity> = &#plan;
        let _: (#(#reports,)*);
    });
    let (len, value) = match kind {
        Kind::Clauses => (quote!(#count), quote!(__extab::Plan::entries(__EXTAB_PLAN))),
        _ => (
            quote!(__extab::Plan::packed_len(__EXTAB_PLAN)),
            quote!(__extab::Plan::packed(__EXTAB_PLAN)),
        ),
    };
    Array { preamble, len, value }
}

pub(super) fn packed(bytes: &Expression, options: &Options) -> Array {
    let (limits, runtime_options) = runtime_options(options, Kind::Entries);
    let (plan, in_code) = with_reading(
        options,
        |reading| quote!(__extab::Plan::of_packed(&__EXTAB_PACKED, #runtime_options, #reading)),
    );
    let in_bytes = report(&quote!(at), quote!(__EXTAB_PLAN, 0), bytes.place);
    let slice = bind_slice(bytes);
    let typed = parenthesized(quote!(__extab_slice), ours_at(bytes.place.last));
    let slice = quote!(#slice let __extab_slice: &[__extab::u8] = #typed;);
    Array {
        preamble: quote! {
            #limits
            const __EXTAB_PACKED: [__extab::u8; { #slice <[_]>::len(__extab_slice) }] =
                { #slice __extab::copy_prefix(__extab_slice) };
            const __EXTAB_PLAN: &__extab::Plan<0, 0> = &#plan;
            let _: (#in_bytes, #in_code);
        },
        len: quote!(<[_]>::len(&__EXTAB_PACKED)),
        value: quote!(__EXTAB_PACKED),
    }
}

/// The expression for a plan, and the report that marks `#![verify]` if there is one.
fn with_reading(
    options: &Options,
    plan: impl FnOnce(TokenStream) -> TokenStream,
) -> (TokenStream, Option<TokenStream>) {
    let Some((code, place)) = &options.verify else {
        return (plan(quote!(__extab::NO_READING)), None);
    };
    let (items, reading) = reading(options, code, &quote!(__extab::Reader::NO_ITEMS));
    let plan = plan(reading);
    (
        quote!({ #items #plan }),
        Some(report(&quote!(at), quote!(__EXTAB_PLAN, __extab::IN_CODE), *place)),
    )
}

/// The items and checks for `code_len` and `stack_size`, and the runtime's `Options`.
pub(super) fn runtime_options(options: &Options, kind: Kind) -> (TokenStream, TokenStream) {
    let mut items = TokenStream::new();
    let [code_len, stack_size] =
        options.limits().map(|(name, value)| limit(name, value, &mut items));
    let kind = match kind {
        Kind::Entries => quote!(Entries),
        Kind::Clauses => quote!(Clauses),
        Kind::Regions(Overlap::Innermost) => quote!(Regions(__extab::Overlap::Innermost)),
        Kind::Regions(Overlap::First) => quote!(Regions(__extab::Overlap::First)),
    };
    let options = quote! {
        __extab::Options { code_len: #code_len, stack_size: #stack_size, kind: __extab::Kind::#kind }
    };
    (items, options)
}

fn numbers((id, row): (usize, &Row)) -> TokenStream {
    let (cfgs, id) = (&row.cfgs, Literal::usize_unsuffixed(id));
    let [start, end, target, depth] = [&row.start, &row.end, &row.target, &row.depth].map(widened);
    quote!(#cfgs [#id, #start, #end, #target, #depth])
}
