//! The input of `assemble!`. Places in the code are counted in items, until lengths are known.

use proc_macro2::{Ident, TokenStream};

use super::{Expression, Mistake, Options, Place, Value};

pub struct Program {
    pub options: Options,
    /// `None` if it could not be read.
    pub header: Option<Header>,
    pub body: Body,
    pub mistakes: Vec<Mistake>,
}

pub struct Header {
    /// All that comes before the `=`.
    pub declaration: TokenStream,
    pub cfgs: TokenStream,
    pub name: Ident,
    pub ty: TokenStream,
}

#[derive(Default)]
pub struct Body {
    pub items: Vec<Item>,
    pub labels: Vec<Label>,
    /// An inner one comes before those around it.
    pub tries: Vec<Try>,
}

pub struct Item {
    pub value: Expression,
    pub is_splice: bool,
    pub needs_here: bool,
}

pub struct Label {
    pub name: Ident,
    pub item: usize,
    pub docs: TokenStream,
    pub visibility: Option<TokenStream>,
    /// For a `fn`, how many values it begins with.
    pub depth: Option<Value>,
    pub place: Place,
}

pub struct Try {
    pub start: usize,
    pub end: usize,
    pub handler: Ident,
    pub depth: Option<Value>,
    pub lasti: bool,
    pub place: Place,
}
