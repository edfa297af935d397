//! Calling the user's `step` on each instruction of constant code.

use proc_macro2::{Delimiter, Group, TokenStream};
use quote::{quote, quote_spanned};

use super::tokens::{operand, ours_at, parenthesized};
use crate::ast::{Expression, Options};

/// Statements that bind `__extab_slice` to `expression`, which may be an array, a slice or a
/// reference to either. A pattern does that with no method that a user's trait could supply.
pub fn bind_slice(expression: &Expression) -> TokenStream {
    let (place, expression) = (expression.place, operand(expression));
    let mut pattern = Group::new(Delimiter::Bracket, quote!(__extab_slice @ ..));
    pattern.set_span(ours_at(place.last));
    quote!(let __extab_slice = &#expression; let #pattern = __extab_slice;)
}

/// The items that read `code`, and the `Option` of a `Reading` that they make. That is `None` if
/// there is no `step`.
pub fn reading(
    options: &Options,
    code: &Expression,
    items: &TokenStream,
) -> (TokenStream, TokenStream) {
    let Some(step) = &options.step else { return (quote!(), quote!(__extab::NO_READING)) };
    let call = |function: &Expression, is_case: bool| {
        // The option's `#`, where no one asks an editor for a definition.
        let span = ours_at(function.place.first);
        let case = is_case.then(|| quote_spanned!(span=> , __extab_case));
        let arguments = quote_spanned!(span=> __extab_slice, __extab_reader.at #case);
        let arguments = parenthesized(arguments, function.place.last);
        let function = &function.tokens;
        quote!(#function #arguments)
    };
    let mut next = call(step, false);
    if let Some(case) = &options.case {
        let case = call(case, true);
        next = quote!(if let __extab::Some(__extab_case) = __extab_reader.case { #case } else { #next });
    }
    let (slice, has_case) = (bind_slice(code), options.case.is_some());
    let read = |steps: TokenStream| {
        quote! {
            #slice
            let mut __extab_reader =
                __extab::Reader::new(#steps, <[_]>::len(__extab_slice), #has_case, #items);
            while __extab_reader.is_reading {
                let __extab_step: __extab::Step = #next;
                __extab::Reader::push(&mut __extab_reader, __extab_step);
            }
        }
    };
    // Cases are steps too, and can only be counted by reading the code.
    let wanted = if has_case {
        let count = read(quote!(&mut []));
        quote!({ #count __extab_reader.count })
    } else {
        quote!({ #slice <[_]>::len(__extab_slice) })
    };
    let read = read(quote!(&mut __extab_steps));
    let items = quote! {
        const __EXTAB_ROOM: __extab::usize = __extab::room_for_steps(#wanted);
        const __EXTAB_READING: __extab::Reading<__EXTAB_ROOM> = {
            let mut __extab_steps = [__extab::Step::invalid(); __EXTAB_ROOM];
            #read
            __extab::Reading { outcome: __extab::Reader::finish(__extab_reader), steps: &{ __extab_steps } }
        };
    };
    (items, quote!(__extab::Some(__EXTAB_READING)))
}
