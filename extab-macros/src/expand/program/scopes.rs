//! Bringing a function's own labels into scope, where other functions have labels of those names.
//!
//! An expression gets a copy of each label that it mentions. One that calls a macro needs them all,
//! and copies would grow with the square. So those expressions share one block of labels.
//!
//! The elements of one array cannot share a block, and only `Copy` elements can be joined from
//! several arrays. So code with no splice imports the labels from a module in each item, as long as
//! `Layout` finds that cheap.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::layout::{Layout, allow_lower_case, our_copy};
use crate::ast::program::{Item, Label, Scope};
use crate::expand::tokens::{operand, ours_at};

/// An expression, and the function whose labels must all be in its scope, if there is one.
pub type Scoped = (Option<usize>, TokenStream);

impl Layout<'_> {
    /// The item's function, if it has labels that a macro may mention.
    pub fn function_of(&self, item: &Item) -> Option<usize> {
        self.body.for_macros.contains_key(&item.function).then_some(item.function)
    }

    /// `expression`, with the labels that it mentions.
    pub fn with_mentioned(&self, scope: &Scope, expression: TokenStream) -> TokenStream {
        if scope.mentioned.is_empty() {
            return expression;
        }
        let copies = self.copies(&scope.mentioned);
        quote!({ #copies #expression })
    }

    /// `contents`, with the labels that the macros of `function` may mention.
    pub fn with_all(&self, function: Option<usize>, contents: TokenStream) -> TokenStream {
        let Some(function) = function else { return contents };
        let copies = self.copies(&self.body.for_macros[&function]);
        quote!({ #copies #contents })
    }

    /// Adds to `items` a `const` or `static` for each of `values`, whose type is `Copy`, and
    /// returns an expression that reads each. Those of one function are declared in one block.
    pub fn declare(
        &self,
        (keyword, name, ty): (&dyn ToTokens, &str, TokenStream),
        values: &[Scoped],
        items: &mut TokenStream,
    ) -> Vec<TokenStream> {
        let mut readers = Vec::new();
        for run in values.chunk_by(|one, next| one.0 == next.0) {
            let (function, first) = (run[0].0, readers.len());
            let names: Vec<_> =
                (first..first + run.len()).map(|at| format_ident!("__EXTAB_{name}_{at}")).collect();
            let values = run.iter().map(|(_, value)| value);
            let declarations = quote!(#(#keyword #names: #ty = #values;)*);
            if function.is_none() {
                items.extend(declarations);
                readers.extend(names.iter().map(Ident::to_token_stream));
            } else {
                let all = format_ident!("__EXTAB_{name}_FROM_{first}");
                let block = self.with_all(function, quote!(#declarations &[#(#names),*]));
                items.extend(quote!(#keyword #all: &[#ty] = #block;));
                readers.extend((0..run.len()).map(|at| quote!(#all[#at])));
            }
        }
        readers
    }

    /// The modules that the items of code in one array import.
    pub fn modules(&self) -> TokenStream {
        let module = |(&function, labels): (&usize, &Vec<usize>)| {
            let constants = labels.iter().map(|&id| &self.body.labels[id]).map(|label| {
                let (allow, name) = (allow_lower_case(label), name_of_copy(label));
                let offset = self.offset(label.item);
                quote!(#allow pub const #name: u32 = #offset;)
            });
            let name = module_name(function);
            quote!(mod #name { #(#constants)* })
        };
        self.body.for_macros.iter().map(module).collect()
    }

    /// An item's expression, with `HERE` and the labels that no block around it declares.
    pub fn value(&self, (index, item): (usize, &Item)) -> TokenStream {
        let mut names = TokenStream::new();
        if item.needs_here {
            let offset = self.offset(index);
            names.extend(quote!(const HERE: __extab::u32 = #offset;));
        }
        if !item.scope.needs_all {
            names.extend(self.copies(&item.scope.mentioned));
        } else if !self.is_measured {
            names.extend(self.imports(item));
        }
        if names.is_empty() {
            return item.value.tokens.clone();
        }
        let operand = operand(&item.value);
        quote!({ #names #operand })
    }

    /// The imports that give an item its function's labels.
    ///
    /// If `DONE` comes from a glob, rustc finds the user's `use DONE as D` ambiguous, because an
    /// outer scope has that name too. Importing by name avoids that but costs far more, so in a very
    /// long program only an item that has a `use` of its own does so.
    fn imports(&self, item: &Item) -> TokenStream {
        let (module, all) = (module_name(item.function), &self.body.for_macros[&item.function]);
        let by_name = |labels: &[usize]| {
            let names = labels.iter().map(|&id| name_of_copy(&self.body.labels[id]));
            quote!(#(use #module::#names;)*)
        };
        if self.imports_by_name {
            return by_name(all);
        }
        let mut imports = quote!(use #module::*;);
        if item.scope.has_use {
            imports.extend(by_name(&item.scope.mentioned));
        }
        imports
    }

    fn copies(&self, labels: &[usize]) -> TokenStream {
        let labels = labels.iter().map(|&id| &self.body.labels[id]);
        labels.map(|label| self.constant(label, &name_of_copy(label))).collect()
    }
}

fn name_of_copy(label: &Label) -> Ident {
    our_copy(&label.name, ours_at(label.name.span()))
}

fn module_name(function: usize) -> Ident {
    format_ident!("__extab_labels_{function}")
}
