//! A table as written: what `parse` makes and `expand` reads.

use extab_runtime::__private::{self as runtime, Notation, Part};
use extab_runtime::Overlap;
use proc_macro2::{Span, TokenStream};

pub struct Input {
    pub options: Options,
    pub body: Body,
    /// Syntax errors. The rows they are in are left out, and the others are still checked.
    pub mistakes: Vec<Mistake>,
}

#[derive(Default)]
pub struct Options {
    pub code_len: Option<Value>,
    pub stack_size: Option<Value>,
    pub overlap: Option<(Overlap, Place)>,
    /// The inside of the attribute, with the user's own `unsafe`, so that their lints see it.
    pub link_section: Option<TokenStream>,
    pub runtime: Option<TokenStream>,
}

impl Options {
    pub fn limits(&self) -> [(&'static str, Option<&Value>); 2] {
        [("code_len", self.code_len.as_ref()), ("stack_size", self.stack_size.as_ref())]
    }
}

pub enum Body {
    Rows(Vec<Row>),
    Packed(TokenStream, Place),
}

pub struct Row {
    pub cfgs: TokenStream,
    pub notation: Notation,
    pub start: Value,
    pub end: Value,
    pub target: Value,
    pub depth: Value,
    pub lasti: bool,
    pub place: Place,
}

impl Row {
    /// The row's numbers, if they are all known without the compiler's help.
    pub fn to_literal(&self, id: usize) -> Option<runtime::Row> {
        Some(runtime::Row {
            id,
            notation: self.notation,
            start: self.start.literal()?,
            end: self.end.literal()?,
            target: self.target.literal()?,
            depth: self.depth.literal()?,
            lasti: self.lasti,
        })
    }

    pub fn place_of(&self, part: Part) -> Place {
        match part {
            Part::Start => self.start.place,
            Part::End => self.end.place,
            Part::Range => self.start.place.to(self.end.place),
            Part::Target => self.target.place,
            Part::Depth => self.depth.place,
        }
    }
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

    pub fn mistake(self, message: impl Into<String>) -> Mistake {
        Mistake { place: self, message: message.into(), rows_before: 0 }
    }
}

pub struct Mistake {
    pub place: Place,
    pub message: String,
    /// Puts mistakes found by different stages in the order of the source.
    pub rows_before: usize,
}
