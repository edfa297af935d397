//! Finding where an expression ends. What it means is left to rustc.

use proc_macro2::{Delimiter, TokenTree};

use super::cursor::{Cursor, as_group, contents, delimiter_of};

/// What stands around the expression.
#[derive(Clone, Copy, PartialEq)]
pub enum Context {
    /// A number of a row, which ends at `..`.
    Field,
    /// Any value at all.
    List,
}

#[derive(Clone, Copy, PartialEq)]
enum After {
    Operator,
    Operand,
    Literal,
}

/// Takes tokens up to the macro's own punctuation, or up to an operand that follows another with
/// no operator between them, such as `lasti` or the next row after a missing comma.
pub fn expression<'a>(cursor: &mut Cursor<'a>, context: Context) -> &'a [TokenTree] {
    let start = *cursor;
    let mut after = After::Operator;
    // How many of `if`, `match` and `while` have not come to their block.
    let mut open_heads = 0_usize;
    while let Some(token) = cursor.peek() {
        let wants_operand = after == After::Operator;
        after = match token {
            TokenTree::Punct(punct) => match punct.as_char() {
                ',' | ';' | '#' => break,
                '<' if wants_operand && skip_generics(cursor) => {
                    after = After::Operand;
                    continue;
                }
                '|' if wants_operand && skip_closure_head(cursor) => continue,
                '.' if cursor.at("..") => {
                    if context == Context::Field && open_heads == 0 {
                        break;
                    }
                    cursor.advance(1 + usize::from(cursor.at("..=")));
                    After::Operator
                }
                '-' if cursor.at("->") => break,
                first @ ('=' | ':' | '<' | '>' | '!' | '|') => {
                    if ["==", "::", "<<", "<=", ">=", "!=", "||"].iter().any(|two| cursor.at(two)) {
                        cursor.advance(1);
                    } else if matches!(first, '=' | ':') {
                        break;
                    }
                    After::Operator
                }
                _ => After::Operator,
            },
            TokenTree::Literal(_) if wants_operand => After::Literal,
            TokenTree::Literal(_) => break,
            TokenTree::Ident(word) => match word.to_string().as_str() {
                "as" => {
                    cursor.advance(1);
                    after = if skip_type(cursor) { After::Operand } else { After::Operator };
                    continue;
                }
                "else" => After::Operator,
                _ if !wants_operand => break,
                "let" if skip_pattern(cursor) => continue,
                "if" | "match" | "while" => {
                    open_heads += 1;
                    After::Operator
                }
                "const" | "unsafe" | "loop" | "move" | "mut" => After::Operator,
                _ => After::Operand,
            },
            TokenTree::Group(group) => {
                match (delimiter_of(group), after) {
                    (_, After::Operator) => {}
                    (Delimiter::Brace, _) if open_heads > 0 => open_heads -= 1,
                    (Delimiter::None, _) | (Delimiter::Parenthesis, After::Literal) => break,
                    (Delimiter::Brace, After::Literal) if cursor.since(start).len() == 1 => break,
                    _ => {}
                }
                After::Operand
            }
        };
        cursor.advance(1);
    }
    cursor.since(start)
}

/// Moves past the first token for which `is_last` holds, unless the row ends first.
fn skip_through(cursor: &mut Cursor<'_>, mut is_last: impl FnMut(&mut Cursor<'_>) -> bool) -> bool {
    let mut ahead = *cursor;
    while ahead.peek().is_some() && !ahead.at("=>") {
        let found = is_last(&mut ahead);
        ahead.advance(1);
        if found {
            *cursor = ahead;
            return true;
        }
    }
    false
}

/// Steps over the `<...>` of `f::<A, B>()` or `<T as Trait>::N`, commas and all.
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

/// Steps over `let PATTERN =`.
fn skip_pattern(cursor: &mut Cursor<'_>) -> bool {
    skip_through(cursor, |ahead| !ahead.eat("..=") && ahead.at("="))
}

/// Steps over `|a, b| -> Type`.
fn skip_closure_head(cursor: &mut Cursor<'_>) -> bool {
    let mut bars = 0;
    let found = skip_through(cursor, |ahead| {
        bars += usize::from(ahead.at("|"));
        bars == 2
    });
    if found && cursor.eat("->") {
        skip_type(cursor);
    }
    found
}

/// Steps over a path, with generics written as in a type or as in an expression.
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

/// Steps over a type, and returns whether there was one.
pub fn skip_type(cursor: &mut Cursor<'_>) -> bool {
    // Each round takes one type of a chain such as `fn() -> fn() -> u8`, or `dyn A + B`.
    loop {
        let is_callable = skip_type_prefixes(cursor);
        if let Some(TokenTree::Group(group)) = cursor.peek() {
            cursor.advance(1);
            return group.delimiter() != Delimiter::Parenthesis
                || is_list_of_types(&contents(group));
        }
        if !skip_path(cursor) {
            return cursor.eat("!");
        }
        if is_callable && cursor.eat_group(Delimiter::Parenthesis).is_some() && cursor.eat("->") {
            continue;
        }
        if is_callable && cursor.eat("+") && cursor.peek().is_some() {
            // A lifetime can be the last bound.
            if cursor.eat("'") {
                cursor.advance(1);
                return true;
            }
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
    const PREFIXES: [&str; 5] = ["const", "mut", "dyn", "unsafe", "extern"];
    let mut is_dyn = false;
    loop {
        if cursor.eat("'") || cursor.at_word("extern") && is_literal(cursor.ahead(1).peek()) {
            cursor.advance(1 + usize::from(cursor.at_word("extern")));
        } else if cursor.at("&") || cursor.at("*") || PREFIXES.iter().any(|w| cursor.at_word(w)) {
            is_dyn |= cursor.at_word("dyn");
            cursor.advance(1);
        } else if cursor.eat_word("for") {
            skip_generics(cursor);
        } else {
            return is_dyn || cursor.at_word("fn");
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

fn is_literal(token: Option<&TokenTree>) -> bool {
    matches!(token, Some(TokenTree::Literal(_)))
}
