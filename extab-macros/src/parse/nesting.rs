//! How deep the input may nest. The rest of the parser, and rustc after it, recurse on brackets.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

use crate::ast::{Diagnostic, Macro, Place};

/// rustc overflows its own stack on an expression of about 750 braces.
const MOST_BRACKETS: usize = 512;
/// Nothing recurses on these but rustc's reader of tokens.
const MOST_TRIES: usize = 2900;

/// Empties each of `tokens` that nests too deeply, and says where it does.
pub fn cut(tokens: &mut [TokenTree], which: Macro) -> Vec<Diagnostic> {
    let (mut diagnostics, mut follows_equals) = (Vec::new(), false);
    for token in tokens {
        if let TokenTree::Group(group) = token {
            if let Some(diagnostic) = too_deep(group, which == Macro::Assemble && follows_equals) {
                diagnostics.push(diagnostic);
                let is_fragment = group.delimiter() == Delimiter::None;
                let delimiter = if is_fragment { Delimiter::Brace } else { group.delimiter() };
                *group = Group::new(delimiter, TokenStream::new());
            }
        }
        follows_equals = matches!(token, TokenTree::Punct(punct) if punct.as_char() == '=');
    }
    diagnostics
}

/// A group on the work list.
struct Nested {
    group: Group,
    /// Whether it is where a program's block can be: after the `=`, or after a `try`.
    may_be_code: bool,
    tries: usize,
    brackets: usize,
}

fn too_deep(group: &Group, may_be_code: bool) -> Option<Diagnostic> {
    let mut work_list = vec![Nested { group: group.clone(), may_be_code, tries: 0, brackets: 0 }];
    while let Some(Nested { group, may_be_code, tries, brackets }) = work_list.pop() {
        let is_code = may_be_code && group.delimiter() == Delimiter::Brace;
        let wraps_code = may_be_code && group.delimiter() == Delimiter::None;
        let brackets = if is_code { 0 } else { brackets + 1 };
        if brackets > MOST_BRACKETS {
            return Some(Place::at(group.span_open()).diagnostic(format!(
                "brackets nest more than {MOST_BRACKETS} deep here; give an inner part a name, \
                 as a `const`"
            )));
        }
        let mut keyword = None;
        for token in group.stream() {
            match (token, keyword.take()) {
                (TokenTree::Ident(word), _) if is_code && word == "try" => keyword = Some(word),
                (TokenTree::Group(_), Some(keyword)) if tries == MOST_TRIES => {
                    return Some(Place::at(keyword.span()).diagnostic(format!(
                        "this `try` is inside {MOST_TRIES} others, and there can be no more; move \
                         it into a function of its own"
                    )));
                }
                (TokenTree::Group(group), keyword) => work_list.push(Nested {
                    group,
                    may_be_code: wraps_code || keyword.is_some(),
                    tries: tries + usize::from(keyword.is_some()),
                    brackets,
                }),
                _ => {}
            }
        }
    }
    None
}
