//! The input of `assemble!`.

mod header;
mod items;
mod labels;

use proc_macro2::{TokenStream, TokenTree};

use super::rust::cursor::Cursor;
use super::{angle_brackets, nesting, options};
use crate::ast::Macro;
use crate::ast::program::Program;

pub fn program(input: TokenStream) -> Program {
    let mut tokens: Vec<TokenTree> = input.into_iter().collect();
    let mut in_brackets = nesting::cut(&mut tokens, Macro::Assemble);
    in_brackets.extend(angle_brackets::remove(&mut tokens, Macro::Assemble));
    let mut cursor = Cursor::new(&tokens);
    let mut diagnostics = Vec::new();
    let options = options::parse(&mut cursor, Macro::Assemble, &mut diagnostics);
    // An option that could not be read may have been `step`.
    let needs_depths = options.step.is_none() && diagnostics.is_empty();
    let (header, body) = match header::parse(&mut cursor, &mut diagnostics) {
        Ok((header, block)) => (Some(header), items::parse(&block, needs_depths, &mut diagnostics)),
        Err(diagnostic) => {
            diagnostics.push(diagnostic);
            Default::default()
        }
    };
    if let (Some(step), [], []) = (&options.step, &body.items[..], &diagnostics[..]) {
        diagnostics.push(step.place.diagnostic("there is no code to verify; write an instruction"));
    }
    // Changing the brackets can cause errors that are not the user's.
    Program {
        options,
        header,
        body,
        diagnostics: if in_brackets.is_empty() { diagnostics } else { in_brackets },
    }
}
