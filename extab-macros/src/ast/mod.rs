//! Input as written: what `parse` makes and `expand` reads.

pub mod program;
pub mod table;

use extab_runtime::Overlap;
use proc_macro2::{Span, TokenStream};

#[derive(Clone, Copy, PartialEq)]
pub enum Macro {
    ExceptionTable,
    CatchTable,
    Assemble,
}

#[derive(Default)]
pub struct Options {
    pub code_len: Option<Value>,
    pub stack_size: Option<Value>,
    pub overlap: Option<(Overlap, Place)>,
    /// The code, and the place of the whole option.
    pub verify: Option<(Expression, Place)>,
    /// These two have the place of their whole option.
    pub step: Option<Expression>,
    pub case: Option<Expression>,
    pub link_sections: Vec<LinkSection>,
    pub runtime: Option<TokenStream>,
}

impl Options {
    pub fn limits(&self) -> [(&'static str, Option<&Value>); 2] {
        [("code_len", self.code_len.as_ref()), ("stack_size", self.stack_size.as_ref())]
    }
}

pub struct LinkSection {
    /// The inside of the attribute, with the user's own `unsafe`.
    pub attribute: TokenStream,
    pub condition: Option<TokenStream>,
    pub place: Place,
}

pub struct Expression {
    pub tokens: TokenStream,
    pub place: Place,
}

pub struct Value {
    pub kind: ValueKind,
    pub place: Place,
}

pub enum ValueKind {
    /// Saturated at the ends of `i128`.
    Literal(i128),
    Constant(TokenStream),
}

impl Value {
    pub fn literal(&self) -> Option<i128> {
        match self.kind {
            ValueKind::Literal(value) => Some(value),
            ValueKind::Constant(_) => None,
        }
    }
}

/// A run of tokens. Stable Rust cannot join spans, so both ends are kept.
#[derive(Clone, Copy)]
pub struct Place {
    pub first: Span,
    pub last: Span,
}

impl Place {
    pub fn at(span: Span) -> Self {
        Self { first: span, last: span }
    }

    pub fn to(self, end: Self) -> Self {
        Self { first: self.first, last: end.last }
    }

    pub fn diagnostic(self, message: impl Into<String>) -> Diagnostic {
        Diagnostic { place: self, message: message.into(), rows_before: 0, unfinished: Vec::new() }
    }
}

pub struct Diagnostic {
    pub place: Place,
    pub message: String,
    /// Puts diagnostics made by different stages in the order of the source.
    pub rows_before: usize,
    /// The expressions of a row or item that was skipped, in which an editor may complete names.
    pub unfinished: Vec<TokenStream>,
}
