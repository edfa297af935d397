//! A program's code, as one array.
//!
//! The code of a `static` program is in `static`s too. A `const` could not refer to the program, or
//! to anything with a cell in it.

use extab_runtime::__private::MEASURED_TOGETHER;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::layout::Layout;
use crate::ast::program::{Header, Item};
use crate::expand::tokens::{ours_at, parenthesized};

/// rustc takes more than twice as long over a constant that is twice as long.
pub const ITEMS_IN_A_CHUNK: usize = 64;

/// The items `__EXTAB_CODE` and, if the code is measured, `__EXTAB_OFFSETS`.
pub fn code(
    layout: &Layout<'_>,
    Header { keyword, ty, .. }: &Header,
    items: &[Item],
) -> TokenStream {
    let elements = quote!(&[<#ty as __extab::Assembled>::Element]);
    let values = items.iter().enumerate().map(|item| typed(item.1, layout.value(item)));
    if !layout.is_measured {
        let modules = layout.modules();
        return quote!(#modules #keyword __EXTAB_CODE: #elements = &[#(#values),*];);
    }
    let items: Vec<(&Item, TokenStream)> = items.iter().zip(values).collect();
    let mut declarations = quote!(const __EXTAB_ELEMENTS: #elements = &[];);

    let (mut all_lens, mut all_parts, mut counts) = (Vec::new(), Vec::new(), Vec::new());
    for run in items.chunk_by(|one, next| layout.function_of(one.0) == layout.function_of(next.0)) {
        let function = layout.function_of(run[0].0);
        let splices: Vec<_> = run.iter().filter(|(item, _)| item.is_splice).collect();
        all_lens.extend(splices.chunks(MEASURED_TOGETHER).map(|chunk| (function, lens(chunk))));
        counts.extend(splices.chunks(MEASURED_TOGETHER).map(<[_]>::len));
        all_parts.extend(run.chunks(ITEMS_IN_A_CHUNK).map(|chunk| (function, parts(chunk))));
    }
    let ty = quote!([__extab::usize; #MEASURED_TOGETHER]);
    let lens = layout.declare((&quote!(const), "LENS", ty), &all_lens, &mut declarations);
    let lens = without_gaps(lens, &counts);
    let ty = quote!(&[#elements]);
    let parts = layout.declare((keyword, "PARTS", ty), &all_parts, &mut declarations);
    let (count, len, are_splices) =
        (items.len() + 1, layout.offset(items.len()), layout.are_splices());
    quote! {
        #declarations
        const __EXTAB_OFFSETS: &[__extab::u32; #count] = &__extab::offsets(#are_splices, &[#(#lens),*]);
        #keyword __EXTAB_CODE: #elements = &__extab::join::<_, { #len as __extab::usize }>(&[#(#parts),*]);
    }
}

/// A splice that may borrow is left bare, since a temporary would not outlive the call.
fn typed(item: &Item, value: TokenStream) -> TokenStream {
    if !item.is_splice || item.may_borrow {
        return value;
    }
    let function = quote_spanned!(ours_at(item.value.place.first)=> __extab::spliced);
    quote!(#function(__EXTAB_ELEMENTS, #value))
}

fn lens(splices: &[&(&Item, TokenStream)]) -> TokenStream {
    let values = splices.iter().map(|(_, value)| value);
    let padding = (splices.len()..MEASURED_TOGETHER).map(|_| quote!([]));
    let mut tuple = quote!((#(#values,)* #(#padding,)*));
    if splices.iter().any(|(item, _)| item.may_borrow) {
        tuple = quote!(__extab::dead_code(__extab::stop(), #tuple, __extab::never));
    }
    quote!(__extab::lens_of(__EXTAB_ELEMENTS, &|| #tuple))
}

/// The runtime allows padding only in the last array of lengths, but a function's last may have
/// some too. `counts` says how many lengths of each array are real.
fn without_gaps(arrays: Vec<TokenStream>, counts: &[usize]) -> Vec<TokenStream> {
    if counts.iter().rev().skip(1).all(|&count| count == MEASURED_TOGETHER) {
        return arrays;
    }
    let lens: Vec<_> = (arrays.iter().zip(counts))
        .flat_map(|(array, &count)| (0..count).map(move |at| quote!(#array[#at])))
        .collect();
    let padded = |lens: &[TokenStream]| {
        let padding = vec![0_usize; MEASURED_TOGETHER - lens.len()];
        quote!([#(#lens,)* #(#padding,)*])
    };
    lens.chunks(MEASURED_TOGETHER).map(padded).collect()
}

/// A slice for each splice, and for each run of other items.
fn parts(items: &[(&Item, TokenStream)]) -> TokenStream {
    let parts =
        items.chunk_by(|(one, _), (next, _)| !one.is_splice && !next.is_splice).map(|part| {
            let values = part.iter().map(|(_, value)| value);
            match part {
                [(item, value)] if item.is_splice => {
                    let value = parenthesized(value.clone(), ours_at(item.value.place.last));
                    quote!(&#value)
                }
                _ => quote!(&[#(#values),*]),
            }
        });
    quote!(&[#(#parts),*])
}
