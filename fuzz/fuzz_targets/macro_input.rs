//! Any tokens. No macro may panic or hang, and bytes that one accepts must be a valid table.

#![no_main]

#[path = "../../extab-macros/src/ast/mod.rs"]
mod ast;
#[path = "../../extab-macros/src/expand/mod.rs"]
mod expand;
#[path = "../../extab-macros/src/parse/mod.rs"]
mod parse;

use ast::Macro;
use extab_runtime::Table;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;

/// A byte above 127 stands for one of these, so that mutations make words and whole rows.
const PHRASES: &str = "..|..=|=>|->|to|,|lasti|[0]|[1]|0|2|4|8|32|64|-|1073741823|1073741824|\
    536870912|4294967296|340282366920938463463374607431768211456|A|L1|Self::|::<|>|as|\
    ExceptionTable:|packed =|#[cfg(x)]|#![code_len = 40]|#![stack_size = 2]|#![overlap = first]|\
    #![overlap = innermost]|#![|]|code_len|overlap|crate|unsafe|link_section|cfg_attr|@facade|\
    0..8 => 20,|2..4 => 30 [1],|4..10 => 9,|4 to 32 -> 38 [0]|$(|)|\
    for|try {|}|{|} => A|A:|fn B [1]:|pub|..[1],|HERE|#![step = f]|#![verify(C, f)]|if let|=|dyn|'a|\
    fn C:|m!(A)|in|+=|?|&raw const|async|break|'a:|impl|#[a]|.0|\
    fn D: A: m!(), fn E: A:|try { 1 } => A [m!()],|[Exception Table]|static P: Program<u8> = {|};";

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let phrases: Vec<&str> = PHRASES.split('|').collect();
    let spell = |&byte: &u8| match usize::from(byte).checked_sub(128) {
        Some(number) => format!(" {} ", phrases[number % phrases.len()]),
        None => char::from(byte).to_string(),
    };
    let Ok(tokens) = bytes.iter().map(spell).collect::<String>().parse() else { return };
    let tokens = with_fragments(tokens);
    expand::table(parse::table(tokens.clone(), Macro::CatchTable));
    expand::program(parse::program(tokens.clone()));
    expand::program(parse::program(quote!(#![step = f] static P: Program<u8> = { #tokens };)));

    let input = parse::table(tokens, Macro::ExceptionTable);
    let only_literals = matches!(&input.body, ast::table::Body::Rows(rows)
        if rows.iter().all(|row| row.cfgs.is_none() && row.numbers(0).is_some()))
        && input.options.verify.is_none();
    let expansion = expand::table(input);
    if only_literals
        && !["compile_error", "__EXTAB_PLAN"].iter().any(|w| expansion.to_string().contains(w))
    {
        Table::from_bytes(&emitted_bytes(expansion)).unwrap();
    }
});

/// Turns `$(...)` into the invisible group that `macro_rules!` puts around a fragment.
fn with_fragments(tokens: TokenStream) -> TokenStream {
    let mut out: Vec<TokenTree> = Vec::new();
    for token in tokens {
        let TokenTree::Group(group) = token else {
            out.push(token);
            continue;
        };
        let mut delimiter = group.delimiter();
        if matches!(out.last(), Some(TokenTree::Punct(p)) if p.as_char() == '$') {
            out.pop();
            delimiter = Delimiter::None;
        }
        out.push(Group::new(delimiter, with_fragments(group.stream())).into());
    }
    out.into_iter().collect()
}

fn emitted_bytes(expansion: TokenStream) -> Vec<u8> {
    let Some(TokenTree::Group(block)) = expansion.into_iter().next() else { panic!("no block") };
    let byte_string = |token: TokenTree| syn::parse2::<syn::LitByteStr>(token.into()).ok();
    block.stream().into_iter().filter_map(byte_string).last().expect("a byte string").value()
}
