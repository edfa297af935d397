//! The `#![name = value]` lines before the rows.

use extab_runtime::Overlap;
use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::Parsed;
use super::cursor::{Cursor, contents};
use super::expression::take_value;
use crate::ast::{Mistake, Options, Place, Value};

const VALID: &str =
    "the options are `code_len`, `stack_size`, `overlap`, `unsafe(link_section)` and `crate`";
const LINK_SECTION: &str = "`#![unsafe(link_section = \".extab\")]`";

pub fn parse(cursor: &mut Cursor<'_>, mistakes: &mut Vec<Mistake>) -> Options {
    let facade = facade_path(cursor);
    let mut options = Options::default();
    while cursor.at("#") && cursor.ahead(1).at("!") {
        let hash = cursor.ahead(1).previous();
        cursor.advance(2);
        let outcome = match cursor.eat_group(Delimiter::Bracket) {
            Some(group) => option(&contents(group), hash.to(cursor.previous()), &mut options),
            None => Err(cursor.expected("an option such as `#![code_len = 64]`")),
        };
        mistakes.extend(outcome.err());
        if cursor.eat(",") || cursor.eat(";") {
            mistakes.push(cursor.previous().mistake("nothing goes after an option; remove this"));
        }
    }
    options.runtime = options.runtime.or(facade);
    options
}

/// The crate `extab` passes its `$crate` apart from the options, so that `crate` is still the
/// user's to give.
fn facade_path(cursor: &mut Cursor<'_>) -> Option<TokenStream> {
    let mut ahead = *cursor;
    if !(ahead.eat("@") && ahead.eat_word("facade")) {
        return None;
    }
    let path = ahead.eat_group(Delimiter::Parenthesis)?.stream();
    *cursor = ahead;
    Some(path)
}

fn option(tokens: &[TokenTree], place: Place, options: &mut Options) -> Parsed<()> {
    let Some(name) = tokens.first().map(TokenTree::to_string) else {
        return Err(place.mistake(format!("this option is empty; {VALID}")));
    };
    let cursor = Cursor::new(tokens).ahead(1);
    let repeated = match name.as_str() {
        "code_len" => set(&mut options.code_len, limit(cursor, &name)?),
        "stack_size" => set(&mut options.stack_size, limit(cursor, &name)?),
        "overlap" => set(&mut options.overlap, (overlap(cursor)?, place)),
        "crate" => set(&mut options.runtime, path(cursor)?),
        "unsafe" => {
            link_section(Cursor::new(tokens), place)?;
            set(&mut options.link_section, tokens.iter().cloned().collect())
        }
        "cfg_attr" => {
            conditional_link_section(cursor, place)?;
            set(&mut options.link_section, tokens.iter().cloned().collect())
        }
        "link_section" => {
            return Err(place
                .mistake(format!("Rust counts `link_section` as unsafe; write {LINK_SECTION}")));
        }
        "doc" => return Err(place.mistake("a table cannot have a doc comment; use `//`")),
        _ => return Err(cursor.previous().mistake(format!("unknown option `{name}`; {VALID}"))),
    };
    if repeated {
        let name = if name == "unsafe" || name == "cfg_attr" { "link_section" } else { &name };
        return Err(place.mistake(format!("`{name}` is given twice; {VALID}, each at most once")));
    }
    Ok(())
}

/// Keeps the first value, and returns whether this is a second.
fn set<T>(option: &mut Option<T>, value: T) -> bool {
    let repeated = option.is_some();
    option.get_or_insert(value);
    repeated
}

fn limit(mut cursor: Cursor<'_>, name: &str) -> Parsed<Value> {
    let example = format!("a number, as in `#![{name} = 64]`");
    if !cursor.eat("=") {
        return Err(cursor.expected(&format!("`=` and {example}")));
    }
    let value = take_value(&mut cursor, &example)?;
    cursor.expect_end("the option").map(|()| value)
}

fn link_section(mut cursor: Cursor<'_>, place: Place) -> Parsed<()> {
    let group = cursor.eat_word("unsafe").then(|| cursor.eat_group(Delimiter::Parenthesis));
    let inner = group.flatten().map(contents).unwrap_or_default();
    let mut inner = Cursor::new(&inner);
    if !(inner.eat_word("link_section") && inner.eat("=") && inner.peek().is_some()) {
        return Err(place.mistake(format!("expected {LINK_SECTION}; {VALID}")));
    }
    cursor.expect_end("the option")
}

/// Section names differ between object formats, so code that runs on several needs a condition.
fn conditional_link_section(mut cursor: Cursor<'_>, place: Place) -> Parsed<()> {
    let arguments = cursor.eat_group(Delimiter::Parenthesis).map(contents).unwrap_or_default();
    let is_comma = |token: &TokenTree| matches!(token, TokenTree::Punct(p) if p.as_char() == ',');
    match arguments.split(is_comma).collect::<Vec<_>>()[..] {
        [[_, ..], section] | [[_, ..], section, []]
            if link_section(Cursor::new(section), place).is_ok() =>
        {
            cursor.expect_end("the option")
        }
        _ => Err(place.mistake(
            "only the section can have a condition, as in \
             `#![cfg_attr(target_os = \"none\", unsafe(link_section = \".extab\"))]`",
        )),
    }
}

fn overlap(mut cursor: Cursor<'_>) -> Parsed<Overlap> {
    let assigned = cursor.eat("=");
    let overlap = if assigned && cursor.eat_word("innermost") {
        Overlap::Innermost
    } else if assigned && cursor.eat_word("first") {
        Overlap::First
    } else {
        return Err(cursor.expected("`overlap = innermost` or `overlap = first`"));
    };
    cursor.expect_end("the option").map(|()| overlap)
}

fn path(mut cursor: Cursor<'_>) -> Parsed<TokenStream> {
    const PATH: &str = "a path, as in `#![crate = ::extab_runtime]`";
    if !cursor.eat("=") {
        return Err(cursor.expected(&format!("`=` and {PATH}")));
    }
    let tokens = super::cursor::fragment(cursor.rest());
    let mut cursor = tokens.as_deref().map_or(cursor, Cursor::new);
    let path = cursor.rest().iter().cloned().collect();
    cursor.eat("::");
    loop {
        if !matches!(cursor.peek(), Some(TokenTree::Ident(_))) {
            return Err(cursor.expected(PATH));
        }
        cursor.advance(1);
        if !cursor.eat("::") {
            return cursor.expect_end("the path").map(|()| path);
        }
    }
}
