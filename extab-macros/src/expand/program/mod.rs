//! The items that replace `assemble!`.

mod code;
mod layout;
mod scopes;

use code::{ITEMS_IN_A_CHUNK, code};
use layout::{Layout, our_copy};
use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};

use super::steps::reading;
use super::tokens::{
    allow_long_running, bytes, capacity, limit, marked_call, operand, prelude, widened,
};
use crate::ast::program::{Body, Header, Item, Program, Try};
use crate::ast::{Expression, Options, Place};

/// Verifying this many instructions takes about as much const evaluation as a row does.
const ITEMS_FOR_A_ROW: usize = 20;
/// A message has room for several labels of this length.
const LONGEST_QUOTED_LABEL: usize = 32;

pub fn program(Program { options, header, body, diagnostics }: Program) -> TokenStream {
    let is_valid = diagnostics.is_empty();
    let prelude = prelude(&options, diagnostics);
    let Some(header) = header else { return quote!(const _: () = { #prelude };) };
    let layout = Layout::new(&header, &body, &options, is_valid);
    let (beside, inside) = layout.labels();
    let value = if is_valid {
        assembled(&layout, &header, &body, &options)
    } else {
        unfinished(&layout, &body)
    };
    let Header { declaration, .. } = &header;
    quote!(#beside #declaration = { #prelude #inside #value };)
}

/// The program and its labels still exist, so that no error follows from this one. The code is
/// there for rustc to check and for editors, but is not evaluated.
fn unfinished(layout: &Layout<'_>, body: &Body) -> TokenStream {
    let statement = |item: &Item| {
        let value = layout.with_mentioned(&item.scope, operand(&item.value).into());
        quote!(let _ = #value;)
    };
    let functions = body.items.chunk_by(|one, next| one.function == next.function).map(|items| {
        layout.with_all(layout.function_of(&items[0]), items.iter().map(statement).collect())
    });
    quote!(const HERE: __extab::u32 = 0; #(#functions)* loop {})
}

fn assembled(layout: &Layout<'_>, header: &Header, body: &Body, options: &Options) -> TokenStream {
    let mut items = code(layout, header, &body.items);
    let stack_size = limit("stack_size", options.stack_size.as_ref(), &mut items);
    let outline = outline(layout, body, &stack_size, &mut items);
    let code = Expression { tokens: quote!(__EXTAB_CODE), place: Place::at(Span::call_site()) };
    let (reader, reading) = reading(options, &code, &layout.items_for_reader());
    let tries = body.tries.len();
    let allow = allow_long_running(tries + body.items.len() / ITEMS_FOR_A_ROW);
    let (capacity, reports) = (capacity(tries), reports(body, options));
    let bytes = bytes(
        options,
        &quote!(__extab::Plan::packed_len(__EXTAB_PLAN)),
        &quote!(__extab::Plan::packed(__EXTAB_PLAN)),
    );
    // The table is an item of its own, so that no type in the program's body depends on its code.
    // Older compilers check those types wherever the code mentions the program.
    let keyword = &header.keyword;
    quote! {
        #items
        const __EXTAB_OUTLINE: &__extab::Outline = &#outline;
        #allow
        const __EXTAB_PLAN: &__extab::Plan<0, #capacity> = &{
            #reader
            __extab::Plan::of_program(__EXTAB_OUTLINE, [__extab::NO_ROW; #tries], #reading)
        };
        #bytes
        #keyword __EXTAB_TABLE: &[__extab::u8] = { let _: (#(#reports,)*); &__EXTAB_BYTES };
        __extab::Plan::program(__EXTAB_PLAN, __EXTAB_CODE, __EXTAB_TABLE)
    }
}

/// The items that the outline needs are added to `items`.
fn outline(
    layout: &Layout<'_>,
    body: &Body,
    stack_size: &TokenStream,
    items: &mut TokenStream,
) -> TokenStream {
    let with_macros: Vec<_> = (body.tries.iter().filter(|it| it.scope.needs_all))
        .filter_map(|it| Some((Some(it.function), widened(it.depth.as_ref()?))))
        .collect();
    let ty = quote!(__extab::i128);
    let mut declared =
        layout.declare((&quote!(const), "DEPTH", ty), &with_macros, items).into_iter();
    let tries = body.tries.iter().map(|Try { start, end, handler, depth, lasti, scope, .. }| {
        let (start, end) = (layout.offset(*start), layout.offset(*end));
        let depth = if scope.needs_all { declared.next() } else { depth.as_ref().map(widened) };
        let depth = match depth {
            Some(depth) => quote!(__extab::Some(#depth)),
            None => quote!(__extab::None),
        };
        layout.with_mentioned(scope, quote! {
            __extab::Try { start: #start, end: #end, target: #handler, depth: #depth, lasti: #lasti }
        })
    });
    let pieces = body.pieces.iter().map(|(items, row)| {
        let (start, end) = (layout.offset(items.start), layout.offset(items.end));
        quote!(__extab::Piece { start: #start, end: #end, row: #row })
    });
    let handlers = body.tries.iter().map(|it| quoted(&it.handler));
    let functions = body.labels.iter().filter_map(|label| {
        let depth = widened(label.depth.as_ref()?);
        let (offset, name) = (layout.offset(label.item), quoted(&label.name));
        let function = layout.with_mentioned(&label.scope, quote!(((#offset, #name), #depth)));
        Some(layout.with_all(label.scope.needs_all.then_some(label.function), function))
    });
    let labels = body.labels.iter().map(|label| {
        // Naming the label's constant stops rustc from warning that an unused label is dead code.
        let offset = match layout.is_repeated(label) {
            true => layout.offset(label.item),
            false => our_copy(&label.name, Span::call_site()).into_token_stream(),
        };
        let name = quoted(&label.name);
        quote!((#offset, #name))
    });
    let (item_count, offsets) = (body.items.len(), layout.offsets());
    quote! {
        __extab::Outline {
            item_count: #item_count,
            offsets: #offsets,
            tries: &[#(#tries),*],
            pieces: &[#(#pieces),*],
            handlers: &[#(#handlers),*],
            functions: &[#(#functions),*],
            labels: &[#(#labels),*],
            stack_size: #stack_size,
        }
    }
}

fn quoted(label: &Ident) -> String {
    let name = label.to_string();
    match name.char_indices().find(|&(at, _)| at >= LONGEST_QUOTED_LABEL) {
        Some((at, _)) => format!("{}...", &name[..at]),
        None => name,
    }
}

/// Types whose lengths report the one diagnostic, through a call that is marked as its site. The
/// sites are numbered as `Outline` says.
fn reports(body: &Body, options: &Options) -> Vec<TokenStream> {
    let functions = body.labels.iter().filter(|label| label.depth.is_some());
    let places = (body.items.iter().map(|item| item.value.place))
        .chain(body.tries.iter().map(|it| it.place))
        .chain(functions.map(|label| label.place));
    let first = if options.step.is_some() { 0 } else { body.items.len() };
    let sites: Vec<(usize, Place)> = places.enumerate().skip(first).collect();
    let (function, argument, arrow, comma) =
        (quote!(__extab_report), quote!(__extab_plan), quote!(=>), quote!(,));
    let chunk = |sites: &[(usize, Place)]| {
        let mut arms = TokenStream::new();
        for &(site, place) in sites {
            arms.extend([TokenTree::from(Literal::usize_unsuffixed(site))]);
            arms.extend([arrow.clone()]);
            arms.extend(marked_call(function.clone(), argument.clone(), place));
            arms.extend([comma.clone()]);
        }
        quote!([(); {
            let (__extab_report, __extab_plan) = (__extab::Report::program, __EXTAB_PLAN);
            match __extab::Plan::site(__extab_plan) { #arms _ => 0 }
        }])
    };
    sites.chunks(ITEMS_IN_A_CHUNK).map(chunk).collect()
}
