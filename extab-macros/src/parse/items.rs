//! The code of a program: instructions, splices, labels and `try` blocks.

use std::collections::HashMap;

use extab_runtime::__private::{COVERED_TRY, EMPTY_TRY};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

use super::cursor::{Cursor, contents, expression_fragment};
use super::header::visibility;
use super::{Parsed, expression};
use crate::ast::program::{Body, Item, Label, Try};
use crate::ast::{Expression, Mistake, Place, Value, ValueKind};

const TRY_FORM: &str = "`try { ... } => CATCH [depth] lasti,`";

pub fn parse(block: &Group, needs_depths: bool, mistakes: &mut Vec<Mistake>) -> Body {
    let mut reader =
        Reader { body: Body::default(), labels: HashMap::new(), mistakes, needs_depths };
    reader.block(block, false);
    let Reader { body, labels, .. } = reader;
    for Try { handler, .. } in &body.tries {
        if !labels.contains_key(&plain(handler)) {
            mistakes.push(Place::at(handler.span()).mistake(format!(
                "this program has no label `{handler}`; write `{handler}:` before the handler's code"
            )));
        }
    }
    body
}

struct Reader<'a> {
    body: Body,
    labels: HashMap<String, Place>,
    mistakes: &'a mut Vec<Mistake>,
    needs_depths: bool,
}

impl Reader<'_> {
    /// Returns whether the block has code of its own, outside the `try` blocks in it.
    fn block(&mut self, block: &Group, is_in_try: bool) -> bool {
        let tokens: Vec<TokenTree> = block.stream().into_iter().collect();
        let mut cursor = Cursor::new(&tokens);
        let mut has_own_code = false;
        while cursor.peek().is_some() {
            let docs = self.attributes(&mut cursor);
            let start = cursor;
            let outcome = if at_label(cursor) {
                self.label(&mut cursor, docs, is_in_try)
            } else if cursor.eat_word("try") {
                self.try_block(&mut cursor).and_then(|()| self.end_item(&mut cursor))
            } else if cursor.peek().is_some() {
                has_own_code = true;
                self.item(&mut cursor).and_then(|()| self.end_item(&mut cursor))
            } else {
                Ok(())
            };
            if let Err(mistake) = outcome {
                while !(cursor.peek().is_none()
                    || cursor.eat(",")
                    || !cursor.since(start).is_empty()
                        && (at_label(cursor) || cursor.at_word("try")))
                {
                    cursor.advance(1);
                }
                self.mistakes.push(expression::left_out(mistake, cursor.since(start)));
            }
        }
        has_own_code
    }

    /// The docs of a label. Nothing else has attributes.
    fn attributes(&mut self, cursor: &mut Cursor<'_>) -> Option<TokenStream> {
        let start = *cursor;
        let mut are_docs = true;
        while cursor.eat("#") {
            are_docs &= !cursor.eat("!");
            let inside = cursor.eat_group(Delimiter::Bracket).map(contents).unwrap_or_default();
            are_docs &= Cursor::new(&inside).at_word("doc");
        }
        if cursor.since(start).is_empty() {
            return None;
        } else if are_docs && at_label(*cursor) {
            return Some(cursor.since(start).iter().cloned().collect());
        }
        self.mistakes.push(start.ahead(1).previous().to(cursor.previous()).mistake(if are_docs {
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
        let written = written.map_err(|mistake| self.mistakes.push(mistake)).unwrap_or_default();

        if name == "HERE" || ["_", "self", "Self", "super", "crate"].iter().any(|word| name == word)
        {
            self.mistakes
                .push(place.mistake(format!("`{name}` has a meaning already; rename the label")));
            return Ok(());
        } else if let Some(first) = self.labels.insert(plain(&name), place) {
            self.mistakes.push(first.mistake(format!("the label `{name}` is first written here")));
            self.mistakes
                .push(place.mistake(format!("the label `{name}` is written twice; rename one")));
            return Ok(());
        }
        let complaint = if !has_colon {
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
        self.mistakes.extend(complaint.map(|complaint| place.mistake(complaint)));
        let depth =
            is_function.then(|| written.unwrap_or(Value { kind: ValueKind::Literal(0), place }));
        let (item, docs) = (self.body.items.len(), docs.unwrap_or_default());
        self.body.labels.push(Label { name, item, docs, visibility, depth, place });
        Ok(())
    }

    /// The `try` itself has been taken.
    fn try_block(&mut self, cursor: &mut Cursor<'_>) -> Parsed<()> {
        let keyword = cursor.previous();
        let Some(block) = cursor.eat_any_group(Delimiter::Brace) else {
            return Err(cursor.expected(&format!("a block, as in {TRY_FORM}")));
        };
        let (start, mistakes_before) = (self.body.items.len(), self.mistakes.len());
        let has_own_code = self.block(&block, true);
        let (end, is_sound) = (self.body.items.len(), self.mistakes.len() == mistakes_before);
        if !cursor.eat("=>") {
            return Err(cursor.expected(&format!("`=>` and the handler's label, as in {TRY_FORM}")));
        }
        let handler = cursor.eat_name().ok_or_else(|| cursor.expected("the handler's label"))?;
        let depth =
            cursor.eat_any_group(Delimiter::Bracket).as_ref().map(expression::depth).transpose()?;
        let lasti = cursor.eat_word("lasti");
        let place = keyword.to(cursor.previous());
        if is_sound && !has_own_code {
            self.mistakes.push(place.mistake(if start == end { EMPTY_TRY } else { COVERED_TRY }));
        } else if depth.is_none() && self.needs_depths {
            self.mistakes.push(place.mistake(format!(
                "the depth of this `try` is not known; add #![step = ...] to have it worked out, \
                 or write it, as in `=> {handler} [0]`"
            )));
        }
        self.body.tries.push(Try { start, end, handler, depth, lasti, place });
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
            needs_here: may_mention_here(cursor.since(start)),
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
        self.mistakes.push(cursor.previous().mistake(message));
        Ok(())
    }
}

fn at_label(mut cursor: Cursor<'_>) -> bool {
    // Most items are told from labels by their second token alone.
    if matches!(cursor.ahead(1).peek(), Some(TokenTree::Punct(punct)) if punct.as_char() == ',') {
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

/// A macro's own tokens may mention it.
fn may_mention_here(tokens: &[TokenTree]) -> bool {
    tokens.iter().any(|token| match token {
        TokenTree::Ident(word) => word == "HERE",
        TokenTree::Punct(punct) => punct.as_char() == '!',
        TokenTree::Group(group) => may_mention_here(&contents(group)),
        TokenTree::Literal(_) => false,
    })
}

fn plain(name: &proc_macro2::Ident) -> String {
    name.to_string().trim_start_matches("r#").to_owned()
}
