//! Where a program's items lie: its offsets, its labels and its code array.

use extab_runtime::__private::MEASURED_TOGETHER;
use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

use super::ITEMS_IN_A_CHUNK;
use crate::ast::Options;
use crate::ast::program::{Body, Header, Item, Label};
use crate::expand::tokens::{operand, ours_at, parenthesized, runtime};

pub struct Layout<'a> {
    header: &'a Header,
    body: &'a Body,
    runtime: TokenStream,
    /// Without splices each item has length 1, and the macro can count for itself.
    is_measured: bool,
}

impl<'a> Layout<'a> {
    pub fn new(header: &'a Header, body: &'a Body, options: &Options, is_sound: bool) -> Self {
        let is_measured = is_sound && body.items.iter().any(|item| item.is_splice);
        Self { header, body, runtime: runtime(options), is_measured }
    }

    /// Where the item with this index begins.
    pub fn offset(&self, item: usize) -> TokenStream {
        let item = TokenTree::from(Literal::usize_unsuffixed(item));
        if self.is_measured { quote!(__EXTAB_OFFSETS[#item]) } else { item.into() }
    }

    pub fn offsets(&self) -> TokenStream {
        if self.is_measured { quote!(__EXTAB_OFFSETS) } else { quote!(&[]) }
    }

    pub fn items_for_reader(&self) -> TokenStream {
        if !self.is_measured {
            return quote!(__extab::Reader::NO_ITEMS);
        }
        let are_splices = self.are_splices();
        quote!(__extab::Items { ends: <[_]>::split_at(__EXTAB_OFFSETS, 1).1, are_splices: #are_splices })
    }

    fn are_splices(&self) -> Literal {
        let flags: Vec<u8> = self.body.items.iter().map(|item| item.is_splice.into()).collect();
        Literal::byte_string(&flags)
    }

    /// The items that go beside the program, and those that go inside it.
    pub fn labels(&self) -> (TokenStream, TokenStream) {
        let (mut beside, mut inside) = (TokenStream::new(), TokenStream::new());
        let (Header { cfgs, name: program, .. }, runtime) = (self.header, &self.runtime);
        // No other program in the module has this label, so the type's name is unique too.
        let first_public = self.body.labels.iter().find(|label| label.visibility.is_some());
        let holder = first_public.filter(|_| self.is_measured).map(|label| {
            let holder = format_ident!("__Extab{}", label.name, span = Span::call_site());
            beside.extend(quote!(#cfgs enum #holder {}));
            inside.extend(quote! {
                enum __ExtabInside {}
                impl __extab::Offsets<__ExtabInside> for #holder {
                    const OFFSETS: &'static [__extab::u32] = __EXTAB_OFFSETS;
                }
            });
            holder
        });
        for Label { name, item, docs, visibility, .. } in &self.body.labels {
            let has_lower_case = name.to_string().contains(char::is_lowercase);
            let allow = has_lower_case.then(|| quote!(#[allow(non_upper_case_globals)]));
            let mut offset = self.offset(*item);
            let Some(visibility) = visibility else {
                // rustc shows a definition from its keyword to its type.
                let (keyword, ty) = (
                    Ident::new("const", ours_at(name.span())),
                    parenthesized(quote!(__extab::u32), ours_at(name.span())),
                );
                inside.extend(quote!(#docs #allow #keyword #name: #ty = #offset;));
                continue;
            };
            if let Some(holder) = &holder {
                offset = quote!(<#holder as #runtime::Offsets<_>>::OFFSETS[#item]);
            }
            let summary = format!("The offset of this label in `{program}`.");
            let docs = if docs.is_empty() { &quote!(#[doc = #summary]) } else { docs };
            beside.extend(
                quote!(#cfgs #docs #allow #visibility const #name: #runtime::u32 = #offset;),
            );
        }
        (beside, inside)
    }

    /// The constants `__EXTAB_CODE` and, if there are splices, `__EXTAB_OFFSETS`.
    pub fn code(&self) -> TokenStream {
        let (ty, items) = (&self.header.ty, &self.body.items);
        let elements = quote!(&[<#ty as __extab::Assembled>::Element]);
        let values: Vec<TokenStream> =
            items.iter().enumerate().map(|item| self.value(item)).collect();
        if !self.is_measured {
            return quote!(const __EXTAB_CODE: #elements = &[#(#values),*];);
        }
        let mut constants = quote!(const __EXTAB_ELEMENTS: #elements = &[];);
        let mut constant = |kind: &str, at: usize, ty: TokenStream, value: TokenStream| {
            let name = format_ident!("__EXTAB_{kind}_{at}");
            constants.extend(quote!(const #name: #ty = #value;));
            name
        };
        let items: Vec<_> = items.iter().map(|item| item.is_splice).zip(values).collect();
        let splices: Vec<_> = items.iter().filter(|item| item.0).map(|item| &item.1).collect();
        let lens = splices.chunks(MEASURED_TOGETHER).enumerate().map(|(at, splices)| {
            let padding = (splices.len()..MEASURED_TOGETHER).map(|_| quote!([]));
            let lens = quote!(__extab::lens_of(&|| (#(#splices,)* #(#padding,)*)));
            constant("LENS", at, quote!([__extab::usize; #MEASURED_TOGETHER]), lens)
        });
        let lens: Vec<_> = lens.collect();
        let parts = items.chunks(ITEMS_IN_A_CHUNK).enumerate().map(|(at, chunk)| {
            let parts = chunk.chunk_by(|(one, _), (next, _)| !one && !next).map(|part| {
                let values = part.iter().map(|(_, value)| value);
                if part[0].0 { quote!(&#(#values)*) } else { quote!(&[#(#values),*]) }
            });
            constant("PARTS", at, quote!(&[#elements]), quote!(&[#(#parts),*]))
        });
        let parts: Vec<_> = parts.collect();
        let (count, len, are_splices) =
            (items.len() + 1, self.offset(items.len()), self.are_splices());
        quote! {
            #constants
            const __EXTAB_OFFSETS: &[__extab::u32; #count] = &__extab::offsets(#are_splices, &[#(#lens),*]);
            const __EXTAB_CODE: #elements =
                &__extab::join::<_, { #len as __extab::usize }>(&[#(#parts),*]);
        }
    }

    fn value(&self, (index, item): (usize, &Item)) -> TokenStream {
        let mut value = item.value.tokens.clone();
        if item.needs_here {
            let (offset, operand) = (self.offset(index), operand(&item.value));
            value = quote!({ const HERE: __extab::u32 = #offset; #operand });
        }
        if item.is_splice {
            let function = quote_spanned!(ours_at(item.value.place.first)=> __extab::spliced);
            value = quote!(#function(__EXTAB_ELEMENTS, #value));
        }
        value
    }
}
