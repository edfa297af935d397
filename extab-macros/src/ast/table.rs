//! The input of `exception_table!` and `catch_table!`.

use extab_runtime::__private::{Field, Notation, Numbers, form};
use proc_macro2::TokenStream;

use super::{Diagnostic, Expression, Options, Place, Value};

pub struct Table {
    pub options: Options,
    pub body: Body,
    /// Syntax errors. The rows they are in are left out, and the others are still checked.
    pub diagnostics: Vec<Diagnostic>,
}

pub enum Body {
    Rows(Vec<Row>),
    Clauses(Vec<Row>),
    Packed(Expression),
}

pub struct Row {
    pub cfgs: Option<TokenStream>,
    pub notation: Notation,
    pub start: Value,
    pub end: Value,
    pub target: Value,
    pub depth: Value,
    pub lasti: bool,
    pub catches: Option<TokenStream>,
    pub place: Place,
}

impl Row {
    /// The row's numbers, if they are all known without the compiler's help.
    pub fn numbers(&self, id: usize) -> Option<Numbers> {
        let Self { start, end, target, depth, .. } = self;
        Some([id as i128, start.literal()?, end.literal()?, target.literal()?, depth.literal()?])
    }

    pub fn form(&self) -> u8 {
        form(self.notation, self.lasti)
    }

    pub fn place_of(&self, field: Field) -> Place {
        match field {
            Field::Start => self.start.place,
            Field::End => self.end.place,
            Field::Length => self.start.place.to(self.end.place),
            Field::Target => self.target.place,
            Field::Depth => self.depth.place,
        }
    }
}
