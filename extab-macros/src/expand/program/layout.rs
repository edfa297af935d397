//! The offsets of a program's items, and the constants for its labels.

use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};

use crate::ast::Options;
use crate::ast::program::{Body, Header, Label, plain};
use crate::expand::tokens::{ours_at, parenthesized, runtime};

/// rustc takes half a second and 200 MB over this many imported names.
const MOST_IMPORTED: usize = 1_000_000;
/// A name costs rustc far more if it is not imported by a glob, so this bounds that cost.
const MOST_IMPORTED_BY_NAME: usize = 4096;

pub struct Layout<'a> {
    header: &'a Header,
    pub body: &'a Body,
    runtime: TokenStream,
    /// Whether the code is joined from parts, whose lengths const evaluation adds up. If not, each
    /// item has length 1, and the macro can count for itself.
    pub is_measured: bool,
    /// Whether there are few enough imports of labels to write each one out.
    pub imports_by_name: bool,
}

impl<'a> Layout<'a> {
    pub fn new(header: &'a Header, body: &'a Body, options: &Options, is_valid: bool) -> Self {
        let has_splices = body.items.iter().any(|item| item.is_splice);
        let imported = imported(body);
        let is_measured = is_valid && (has_splices || imported > MOST_IMPORTED);
        let imports_by_name = imported <= MOST_IMPORTED_BY_NAME;
        Self { header, body, runtime: runtime(options), is_measured, imports_by_name }
    }

    /// The offset of the item with this index.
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

    pub fn are_splices(&self) -> Literal {
        let flags: Vec<u8> = self.body.items.iter().map(|item| item.is_splice.into()).collect();
        Literal::byte_string(&flags)
    }

    /// The items that go beside the program, and those that go inside it.
    pub fn labels(&self) -> (TokenStream, TokenStream) {
        let (mut beside, mut inside) = (TokenStream::new(), TokenStream::new());
        let (Header { shared, name: program, .. }, runtime) = (self.header, &self.runtime);
        // No other program in the module has this label, so the type's name is unique too.
        let first_public = self.body.labels.iter().find(|label| label.visibility.is_some());
        let holder = first_public.filter(|_| self.is_measured).map(|label| {
            let holder = format_ident!("__Extab{}", label.name, span = Span::call_site());
            beside.extend(quote!(#shared enum #holder {}));
            inside.extend(quote! {
                enum __ExtabInside {}
                impl __extab::Offsets<__ExtabInside> for #holder {
                    const OFFSETS: &'static [__extab::u32] = __EXTAB_OFFSETS;
                }
            });
            holder
        });
        // A use that the parser could not see, inside a macro, must not find some other constant.
        for labels in self.body.repeated.values() {
            let name = our_copy(&self.body.labels[labels[0]].name, Span::call_site());
            inside.extend(quote! {
                const #name: __extab::LabelOfSeveralOtherFunctions = __extab::LabelOfSeveralOtherFunctions;
            });
        }
        for label in self.body.labels.iter().filter(|label| !self.is_repeated(label)) {
            let (Label { name, item, docs, .. }, allow) = (label, allow_lower_case(label));
            let Some(visibility) = &label.visibility else {
                inside.extend(self.constant(label, name));
                continue;
            };
            let mut offset = self.offset(*item);
            if let Some(holder) = &holder {
                offset = quote!(<#holder as #runtime::Offsets<_>>::OFFSETS[#item]);
            }
            let summary = format!("The offset of this label in `{program}`.");
            let docs = if docs.is_empty() { &quote!(#[doc = #summary]) } else { docs };
            beside.extend(
                quote!(#shared #docs #allow #visibility const #name: #runtime::u32 = #offset;),
            );
        }
        (beside, inside)
    }

    pub fn is_repeated(&self, label: &Label) -> bool {
        !self.body.repeated.is_empty() && self.body.repeated.contains_key(&plain(&label.name))
    }

    pub fn constant(&self, label: &Label, name: &Ident) -> TokenStream {
        // rustc shows a definition from its keyword to its type.
        let span = ours_at(name.span());
        let (keyword, ty) = (Ident::new("const", span), parenthesized(quote!(__extab::u32), span));
        let (docs, allow, offset) = (&label.docs, allow_lower_case(label), self.offset(label.item));
        quote!(#docs #allow #keyword #name: #ty = #offset;)
    }
}

/// How many names are imported if each item that calls a macro imports its function's labels.
fn imported(body: &Body) -> usize {
    let items = body.items.iter().filter(|item| item.scope.needs_all);
    items.map(|item| body.for_macros[&item.function].len()).fold(0, usize::saturating_add)
}

/// A label's name as the macro's own token. It is raw, since the user's edition may have fewer
/// keywords than ours.
pub fn our_copy(name: &Ident, span: Span) -> Ident {
    Ident::new_raw(&plain(name), span)
}

pub fn allow_lower_case(label: &Label) -> Option<TokenStream> {
    let has_lower_case = label.name.to_string().contains(char::is_lowercase);
    has_lower_case.then(|| quote!(#[allow(non_upper_case_globals)]))
}
