//! The input of `assemble!`. Positions in the code are counted in items, until lengths are known.

use std::collections::BTreeMap;
use std::ops::Range;

use proc_macro2::{Ident, TokenStream};

use super::{Diagnostic, Expression, Options, Place, Value};

pub struct Program {
    pub options: Options,
    /// `None` if it could not be read.
    pub header: Option<Header>,
    pub body: Body,
    pub diagnostics: Vec<Diagnostic>,
}

pub struct Header {
    /// All that comes before the `=`.
    pub declaration: TokenStream,
    /// The attributes that the items beside the program need too.
    pub shared: TokenStream,
    /// `static` or `const`.
    pub keyword: Ident,
    pub name: Ident,
    pub ty: TokenStream,
}

#[derive(Default)]
pub struct Body {
    pub items: Vec<Item>,
    pub labels: Vec<Label>,
    /// An inner one comes before those around it.
    pub tries: Vec<Try>,
    /// The runs of items that each have one innermost `try`, in order, with its index.
    pub pieces: Vec<(Range<usize>, usize)>,
    /// The names that label something in more than one function, and which labels they are.
    pub repeated: BTreeMap<String, Vec<usize>>,
    /// For each function that calls a macro, its labels whose names are repeated, if it has any.
    pub for_macros: BTreeMap<usize, Vec<usize>>,
}

/// Of the labels whose names are repeated, those that an expression needs.
#[derive(Default)]
pub struct Scope {
    pub mentioned: Vec<usize>,
    /// It calls a macro, whose own tokens may mention any label of the function.
    pub needs_all: bool,
    /// It has a `use` declaration, which may name a label.
    pub has_use: bool,
}

pub struct Item {
    pub value: Expression,
    pub is_splice: bool,
    pub needs_here: bool,
    pub may_borrow: bool,
    /// Functions are counted from 0, which is the code before the first `fn`.
    pub function: usize,
    pub scope: Scope,
}

pub struct Label {
    pub name: Ident,
    pub item: usize,
    pub docs: TokenStream,
    pub visibility: Option<TokenStream>,
    /// For a `fn`, the stack depth at its entry point.
    pub depth: Option<Value>,
    pub function: usize,
    pub scope: Scope,
    pub place: Place,
}

pub struct Try {
    pub start: usize,
    pub end: usize,
    pub handler: Ident,
    pub depth: Option<Value>,
    pub lasti: bool,
    pub function: usize,
    pub scope: Scope,
    pub place: Place,
}

/// `r#loop` and `loop` are one name.
pub fn plain(name: &Ident) -> String {
    name.to_string().trim_start_matches("r#").to_owned()
}
