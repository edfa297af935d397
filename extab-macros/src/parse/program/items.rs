//! The code of a program: instructions, splices, labels and `try` blocks.

use std::ops::Range;
use std::rc::Rc;

use extab_runtime::__private::{COVERED_TRY, EMPTY_TRY};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

use super::labels;
use crate::ast::program::{Body, Item, Label, Scope, Try};
use crate::ast::{Diagnostic, Expression, Value, ValueKind};
use crate::parse::rust::cursor::{
    Cursor, Parsed, any_token, contents, expression_fragment, is_comma,
};
use crate::parse::rust::expression;
use crate::parse::rust::visibility::visibility;
use crate::parse::stray;

const TRY_FORM: &str = "`try { ... } => CATCH [depth] lasti,`";

pub fn parse(block: &Group, needs_depths: bool, diagnostics: &mut Vec<Diagnostic>) -> Body {
    let diagnostics_before = diagnostics.len();
    let mut parser =
        Parser { body: Body::default(), function: 0, diagnostics, needs_depths, comment: None };
    parser.blocks(block);
    let Parser { mut body, comment, .. } = parser;
    body.pieces.sort_by_key(|(items, _)| items.start);
    labels::resolve(&mut body, diagnostics);
    if let Some(comment) = comment {
        // The comment's words were read as code, so neither we nor rustc should complain of them.
        diagnostics.truncate(diagnostics_before);
        diagnostics.push(comment);
        body.items.clear();
    }
    body
}

struct Parser<'a> {
    body: Body,
    function: usize,
    diagnostics: &'a mut Vec<Diagnostic>,
    needs_depths: bool,
    /// The error for the first comment that starts with `#`.
    comment: Option<Diagnostic>,
}

/// The braces of the program, or those of a `try`, while their contents are being read.
struct Braces {
    tokens: Rc<[TokenTree]>,
    position: usize,
    /// Its runs of items outside the `try` blocks in it.
    own_code: Vec<Range<usize>>,
    items_before: usize,
    diagnostics_before: usize,
}

impl Parser<'_> {
    /// The enclosing blocks are kept on a stack, so that nothing recurses.
    fn blocks(&mut self, outermost: &Group) {
        let (mut block, mut enclosing) = (self.open(outermost), Vec::new());
        loop {
            let tokens = Rc::clone(&block.tokens);
            let mut cursor = Cursor::new(&tokens).ahead(block.position);
            let first = self.body.items.len();
            let inner = self.up_to_try(&mut cursor, !enclosing.is_empty());
            block.own_code.extend(Some(first..self.body.items.len()).filter(|run| !run.is_empty()));
            block.position = tokens.len() - cursor.rest().len();
            if let Some(inner) = inner {
                enclosing.push(std::mem::replace(&mut block, self.open(&inner)));
                continue;
            }
            let Some(outer) = enclosing.pop() else { return };
            let inner = std::mem::replace(&mut block, outer);
            let keyword = Cursor::new(&block.tokens).ahead(block.position - 2);
            let mut cursor = keyword.ahead(2);
            let outcome = self.handler(keyword, &inner, &mut cursor);
            self.finish_item(outcome, keyword, &mut cursor);
            block.position = block.tokens.len() - cursor.rest().len();
        }
    }

    fn open(&self, block: &Group) -> Braces {
        Braces {
            tokens: block.stream().into_iter().collect(),
            position: 0,
            own_code: Vec::new(),
            items_before: self.body.items.len(),
            diagnostics_before: self.diagnostics.len(),
        }
    }

    /// Reads to the end of a block, or takes a `try` and its block, and returns that.
    fn up_to_try(&mut self, cursor: &mut Cursor<'_>, is_in_try: bool) -> Option<Group> {
        while cursor.peek().is_some() {
            let docs = self.attributes(cursor);
            let start = *cursor;
            if at_label(*cursor) {
                if let Err(diagnostic) = self.label(cursor, docs, is_in_try) {
                    self.recover(diagnostic, start, cursor);
                }
            } else if cursor.eat_word("try") {
                if let Some(block) = cursor.eat_any_group(Delimiter::Brace) {
                    return Some(block);
                }
                let diagnostic = cursor.expected(&format!("a block, as in {TRY_FORM}"));
                self.recover(diagnostic, start, cursor);
            } else if cursor.peek().is_some() {
                let outcome = self.item(cursor);
                self.finish_item(outcome, start, cursor);
            }
        }
        None
    }

    fn finish_item(&mut self, outcome: Parsed<()>, start: Cursor<'_>, cursor: &mut Cursor<'_>) {
        if let Err(diagnostic) = outcome.and_then(|()| self.end_item(cursor)) {
            self.recover(diagnostic, start, cursor);
        }
    }

    /// Moves to where the item after the one at `start` seems to begin.
    fn recover(&mut self, diagnostic: Diagnostic, start: Cursor<'_>, cursor: &mut Cursor<'_>) {
        while !(cursor.peek().is_none()
            || cursor.eat(",")
            || !cursor.since(start).is_empty() && (at_label(*cursor) || cursor.at_word("try")))
        {
            cursor.advance(1);
        }
        self.diagnostics.push(expression::with_recovery_hints(diagnostic, cursor.since(start)));
    }

    /// The docs of a label. Nothing else has attributes.
    fn attributes(&mut self, cursor: &mut Cursor<'_>) -> Option<TokenStream> {
        let start = *cursor;
        let mut are_docs = true;
        while cursor.at("#") {
            if self.comment.is_none() {
                self.comment = stray::comment(*cursor);
            }
            cursor.advance(1);
            are_docs &= !cursor.eat("!");
            let inside = cursor.eat_group(Delimiter::Bracket).map(contents).unwrap_or_default();
            are_docs &= Cursor::new(&inside).at_word("doc");
        }
        if cursor.since(start).is_empty() {
            return None;
        } else if are_docs && at_label(*cursor) {
            return Some(cursor.since(start).iter().cloned().collect());
        }
        self.diagnostics.push(start.ahead(1).previous().to(cursor.previous()).diagnostic(if are_docs {
            "only a label can have a doc comment; use `//`"
        } else {
            "a program's code takes no attributes; for code that is only sometimes there, splice in \
             a constant array that is otherwise empty"
        }));
        None
    }

    fn label(
        &mut self,
        cursor: &mut Cursor<'_>,
        docs: Option<TokenStream>,
        is_in_try: bool,
    ) -> Parsed<()> {
        let start = *cursor;
        let visibility = visibility(cursor);
        let is_function = cursor.eat_word("fn");
        let name = cursor.eat_name().ok_or_else(|| cursor.expected("a label's name"))?;
        let brackets = cursor.eat_any_group(Delimiter::Bracket);
        let has_colon = cursor.eat_colon();
        let place = start.ahead(1).previous().to(cursor.previous());
        let written = brackets.as_ref().map(expression::depth).transpose();
        let written =
            written.map_err(|diagnostic| self.diagnostics.push(diagnostic)).unwrap_or_default();

        if name == "HERE" || ["_", "self", "Self", "super", "crate"].iter().any(|word| name == word)
        {
            self.diagnostics.push(
                place.diagnostic(format!("`{name}` has a meaning already; rename the label")),
            );
            return Ok(());
        }
        let message = if !has_colon {
            Some(format!("expected `:` after the label, as in `fn {name} [2]:`"))
        } else if brackets.is_some() && !is_function {
            Some(format!("only an entry point is given a depth; write `fn {name} [...]:`"))
        } else if is_function && is_in_try {
            Some(format!(
                "`fn {name}` is inside a `try`, but a function begins with a frame of its own; \
                 move it out, and put the `try` around its call"
            ))
        } else {
            None
        };
        self.diagnostics.extend(message.map(|message| place.diagnostic(message)));
        let depth =
            is_function.then(|| written.unwrap_or(Value { kind: ValueKind::Literal(0), place }));
        let (item, docs) = (self.body.items.len(), docs.unwrap_or_default());
        self.function += usize::from(is_function);
        let (function, scope) = (self.function, Scope::default());
        self.body.labels.push(Label {
            name,
            item,
            docs,
            visibility,
            depth,
            function,
            scope,
            place,
        });
        Ok(())
    }

    /// Reads the `=> CATCH [depth] lasti` after the block of the `try` at `keyword`.
    fn handler(
        &mut self,
        keyword: Cursor<'_>,
        block: &Braces,
        cursor: &mut Cursor<'_>,
    ) -> Parsed<()> {
        let (start, end) = (block.items_before, self.body.items.len());
        let is_valid = self.diagnostics.len() == block.diagnostics_before;
        if !cursor.eat("=>") {
            return Err(cursor.expected(&format!("`=>` and the handler's label, as in {TRY_FORM}")));
        }
        let handler = cursor.eat_name().ok_or_else(|| cursor.expected("the handler's label"))?;
        let depth =
            cursor.eat_any_group(Delimiter::Bracket).as_ref().map(expression::depth).transpose()?;
        let lasti = cursor.eat_word("lasti");
        let place = keyword.ahead(1).previous().to(cursor.previous());
        if is_valid && block.own_code.is_empty() {
            self.diagnostics.push(place.diagnostic(if start == end {
                EMPTY_TRY
            } else {
                COVERED_TRY
            }));
        } else if depth.is_none() && self.needs_depths {
            self.diagnostics.push(place.diagnostic(format!(
                "the depth of this `try` is not known; add #![step = ...] to have it worked out, \
                 or write it, as in `=> {handler} [0]`"
            )));
        }
        let (function, scope) = (self.function, Scope::default());
        self.body
            .pieces
            .extend(block.own_code.iter().map(|run| (run.clone(), self.body.tries.len())));
        self.body.tries.push(Try { start, end, handler, depth, lasti, function, scope, place });
        Ok(())
    }

    fn item(&mut self, cursor: &mut Cursor<'_>) -> Parsed<()> {
        // A whole splice can arrive as one `$e:expr`.
        if cursor.ahead(1).at(",") || cursor.rest().len() == 1 {
            let inner = expression_fragment(&cursor.rest()[..1]).unwrap_or_default();
            if Cursor::new(&inner).at("..") {
                cursor.advance(1);
                let mut inner = Cursor::new(&inner);
                return self.item(&mut inner).and_then(|()| inner.expect_end("the splice"));
            }
        }
        let start = *cursor;
        let is_splice = cursor.eat("..");
        let what =
            if is_splice { "an array after `..`" } else { "an instruction, a label or a `try`" };
        let Expression { tokens, place } = expression::take(cursor, what)?;
        let value = Expression { tokens, place: start.ahead(1).previous().to(place) };
        self.body.items.push(Item {
            value,
            is_splice,
            needs_here: any_token(cursor.since(start), &may_be_here),
            may_borrow: is_splice && any_token(cursor.since(start), &may_borrow),
            function: self.function,
            scope: Scope::default(),
        });
        Ok(())
    }

    fn end_item(&mut self, cursor: &mut Cursor<'_>) -> Parsed<()> {
        if cursor.eat(",") || cursor.peek().is_none() {
            return Ok(());
        }
        let message = if cursor.eat(";") {
            "instructions end with `,`, not `;`"
        } else if matches!(cursor.peek(), Some(TokenTree::Punct(_)))
            && !cursor.at("..")
            && !cursor.at("#")
        {
            return Err(cursor.expected("`,`"));
        } else {
            "expected `,` after this"
        };
        self.diagnostics.push(cursor.previous().diagnostic(message));
        Ok(())
    }
}

fn at_label(mut cursor: Cursor<'_>) -> bool {
    // The second token is enough to show that most items are not labels.
    if cursor.ahead(1).peek().is_some_and(is_comma) {
        return false;
    }
    let start = cursor;
    visibility(&mut cursor);
    if cursor.at_word("fn") || !cursor.since(start).is_empty() {
        return true;
    }
    let has_name = cursor.eat_name().is_some();
    cursor.eat_any_group(Delimiter::Bracket);
    has_name && cursor.eat_colon()
}

/// A macro's own tokens may mention `HERE`.
fn may_be_here(token: &TokenTree) -> bool {
    match token {
        TokenTree::Ident(word) => word == "HERE",
        TokenTree::Punct(punct) => punct.as_char() == '!',
        _ => false,
    }
}

/// A macro's own tokens may borrow.
fn may_borrow(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Punct(punct) if matches!(punct.as_char(), '&' | '!'))
}
