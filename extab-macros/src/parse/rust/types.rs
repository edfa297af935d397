//! Finding where a type, a path or a list of generics ends.

use proc_macro2::{Delimiter, TokenTree};

use super::cursor::{Cursor, as_group, contents, fragment, is_literal, skip_through};

/// Skips `'a`, which may be a fragment.
pub fn skip_lifetime(cursor: &mut Cursor<'_>) -> bool {
    let found = match cursor.peek() {
        Some(TokenTree::Punct(_)) => cursor.eat("'"),
        Some(token @ TokenTree::Group(_)) => fragment(std::slice::from_ref(token))
            .is_some_and(|inner| inner.len() == 2 && Cursor::new(&inner).at("'")),
        _ => false,
    };
    cursor.advance(found.into());
    found
}

/// Skips the `<...>` of `f::<A, B>()` or `<T as Trait>::N`, commas and all.
pub fn skip_generics(cursor: &mut Cursor<'_>) -> bool {
    let mut open = 0_usize;
    let opens = cursor.at("<") && !cursor.at("<=");
    opens
        && skip_through(cursor, |ahead| {
            if ahead.at("->") {
                ahead.advance(1);
            } else {
                open = open + usize::from(ahead.at("<")) - usize::from(ahead.at(">"));
            }
            open == 0
        })
}

/// Skips a path, with generics written as in a type or as in an expression.
pub fn skip_path(cursor: &mut Cursor<'_>) -> bool {
    let mut ahead = *cursor;
    skip_generics(&mut ahead);
    ahead.eat("::");
    while let Some(TokenTree::Ident(_)) = ahead.peek() {
        ahead.advance(1);
        if ahead.at("::<") {
            ahead.advance(2);
        }
        skip_generics(&mut ahead);
        if !ahead.eat("::") {
            *cursor = ahead;
            return true;
        }
    }
    false
}

/// Skips a type, and returns whether there was one.
pub fn skip_type(cursor: &mut Cursor<'_>) -> bool {
    // Each round takes one type of a chain such as `fn() -> fn() -> u8`, or `dyn A + B`.
    loop {
        let is_callable = skip_type_prefixes(cursor);
        if let Some(TokenTree::Group(group)) = cursor.peek() {
            cursor.advance(1);
            return group.delimiter() != Delimiter::Parenthesis
                || is_list_of_types(&contents(group));
        }
        if cursor.eat_word("_") || cursor.eat("!") {
            return true;
        } else if !skip_path(cursor) {
            return false;
        }
        if is_callable && cursor.eat_group(Delimiter::Parenthesis).is_some() && cursor.eat("->") {
            continue;
        }
        if is_callable && cursor.eat("+") && cursor.peek().is_some() {
            // A lifetime can be the last bound.
            if skip_lifetime(cursor) && !cursor.eat("+") {
                return true;
            }
            cursor.eat("?");
            continue;
        }
        if cursor.at("!") && matches!(cursor.ahead(1).peek(), Some(TokenTree::Group(_))) {
            cursor.advance(2);
        }
        return true;
    }
}

/// Returns whether the type is a function or a trait object, which may have arguments and bounds.
fn skip_type_prefixes(cursor: &mut Cursor<'_>) -> bool {
    const PREFIXES: [&str; 6] = ["const", "mut", "dyn", "impl", "unsafe", "extern"];
    let mut has_bounds = false;
    loop {
        if cursor.eat("'") || cursor.at_word("extern") && is_literal(cursor.ahead(1).peek()) {
            cursor.advance(1 + usize::from(cursor.at_word("extern")));
        } else if has_bounds && (cursor.at("+") || cursor.at("?")) {
            cursor.advance(1);
        } else if cursor.at("&") || cursor.at("*") || PREFIXES.iter().any(|w| cursor.at_word(w)) {
            has_bounds |= cursor.at_word("dyn") || cursor.at_word("impl");
            cursor.advance(1);
        } else if cursor.eat_word("for") {
            skip_generics(cursor);
        } else {
            return has_bounds || cursor.at_word("fn");
        }
    }
}

/// Also true of one type alone.
pub fn is_list_of_types(tokens: &[TokenTree]) -> bool {
    let mut cursor = Cursor::new(tokens);
    while cursor.peek().is_some() {
        let is_block = cursor.peek().and_then(|token| as_group(token, Delimiter::Brace)).is_some();
        if is_block || !skip_type(&mut cursor) || !(cursor.eat(",") || cursor.peek().is_none()) {
            return false;
        }
    }
    true
}
