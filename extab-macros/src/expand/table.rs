//! The expression that replaces `exception_table!` or `catch_table!`.

use extab_runtime::__private::{Kind, run_count};
use proc_macro2::TokenStream;
use quote::quote;

use super::array::Array;
use super::tokens::{bytes, prelude};
use super::{constant, literal};
use crate::ast::table::{Body, Row, Table};

pub fn table(Table { mut options, body, mut diagnostics }: Table) -> TokenStream {
    // After a syntax error, the remaining rows need not match the code, so they are not verified.
    // Without verification, the stack size is not known either.
    if !diagnostics.is_empty() && options.verify.take().is_some() {
        options.stack_size = None;
    }
    let kind = match (&body, options.overlap) {
        (Body::Clauses(_), _) => Kind::Clauses,
        (_, Some((overlap, _))) => Kind::Regions(overlap),
        (_, None) => Kind::Entries,
    };
    let Array { preamble, len, value } = match &body {
        Body::Rows(rows) | Body::Clauses(rows) => {
            literal::rows(rows, kind, &options, &mut diagnostics)
                .unwrap_or_else(|| constant::rows(rows, kind, &options))
        }
        Body::Packed(bytes) => constant::packed(bytes, &options),
    };
    let prelude = prelude(&options, diagnostics);
    let result = match &body {
        Body::Clauses(rows) => catch_table(rows, &len, &value),
        _ => {
            let bytes = bytes(&options, &len, &value);
            quote!(#bytes __extab::Table::from_trusted_bytes(&__EXTAB_BYTES))
        }
    };
    quote!({ #prelude #preamble #result })
}

/// The type of what rows catch has no name here. A `const` block, unlike an item, can infer it.
fn catch_table(rows: &[Row], len: &TokenStream, entries: &TokenStream) -> TokenStream {
    let clauses = rows.iter().enumerate().map(|(id, Row { cfgs, catches, .. })| {
        quote!(#cfgs __extab::Clause { entry: __EXTAB_ENTRIES[#id], catches: #catches })
    });
    let runs = run_count(rows.len());
    quote! {
        const __EXTAB_ENTRIES: &[__extab::Entry; #len] = &#entries;
        __extab::CatchParts::table(const {
            __extab::CatchParts {
                clauses: &[#(#clauses),*],
                runs: &__extab::runs::<#runs>(__EXTAB_ENTRIES),
            }
        })
    }
}
