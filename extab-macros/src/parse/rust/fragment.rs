//! Handing back the fragments of a user's `macro_rules!` so that they mean the same.
//!
//! rustc ignores the invisible delimiters of a fragment that a procedural macro returns, so
//! `$e * 2` with `1 + 1` for `$e` would be 3. Its kind is lost too, and must be inferred from its
//! tokens and position. Fragments inside brackets of any sort are never unpacked, and need none
//! of this.

use proc_macro2::{Delimiter, Group, Punct, Spacing, TokenStream, TokenTree};

use super::cursor::{Cursor, as_group, contents};
use super::types::{is_list_of_types, skip_generics, skip_path, skip_type};

/// An expression, with each fragment in visible delimiters where it needs them.
pub fn protect(tokens: &[TokenTree]) -> TokenStream {
    if !tokens.iter().any(|token| as_group(token, Delimiter::None).is_some()) {
        return tokens.iter().cloned().collect();
    }
    let mut protected = TokenStream::new();
    let mut cursor = Cursor::new(tokens);
    let mut follows_operand = false;
    while let Some(token) = cursor.peek() {
        let start = cursor;
        if cursor.eat_word("as") {
            // Without parentheses, `x as $t << 2` would open generics.
            if let Some(group) = cursor.eat_group(Delimiter::None) {
                protected.extend([token.clone(), wrapped(Delimiter::Parenthesis, group.stream())]);
            } else {
                skip_type(&mut cursor);
                protected.extend(cursor.since(start).iter().map(in_type));
            }
            follows_operand = true;
        } else if !follows_operand && skip_generics(&mut cursor) {
            protected.extend(cursor.since(start).iter().map(in_type));
            follows_operand = true;
        } else {
            cursor.advance(if cursor.at("<<") { 2 } else { 1 });
            protected.extend(cursor.since(start).iter().map(in_expression));
            follows_operand = !matches!(token, TokenTree::Punct(_))
                && !["if", "match"].iter().any(|word| start.at_word(word));
        }
    }
    protected
}

fn in_expression(token: &TokenTree) -> TokenTree {
    let Some(group) = as_group(token, Delimiter::None) else { return token.clone() };
    let tokens = contents(group);
    let mut cursor = Cursor::new(&tokens);
    if is_one_token(&tokens) {
        token.clone()
    } else if skip_path(&mut cursor) && cursor.peek().is_none() {
        wrapped(Delimiter::None, with_turbofish(&tokens))
    } else {
        wrapped(Delimiter::Parenthesis, protect(&tokens))
    }
}

/// Among generics, an expression needs braces.
fn in_type(token: &TokenTree) -> TokenTree {
    let Some(group) = as_group(token, Delimiter::None) else { return token.clone() };
    let tokens = contents(group);
    let is_literal_or_block = match &tokens[..] {
        [TokenTree::Group(group)] => group.delimiter() == Delimiter::Brace,
        tokens => is_one_token(tokens),
    };
    if is_literal_or_block || is_list_of_types(&tokens) {
        wrapped(Delimiter::None, tokens.iter().map(in_type).collect())
    } else {
        wrapped(Delimiter::Brace, protect(&tokens))
    }
}

/// A lifetime counts as one.
fn is_one_token(tokens: &[TokenTree]) -> bool {
    tokens.len() == 1 || tokens.len() == 2 && Cursor::new(tokens).at("'")
}

/// `at<8>` is a fine `$p:path`, but in an expression it is written `at::<8>`.
fn with_turbofish(path: &[TokenTree]) -> TokenStream {
    let mut written = TokenStream::new();
    let mut cursor = Cursor::new(path);
    while let Some(token) = cursor.peek() {
        let start = cursor;
        if !skip_generics(&mut cursor) {
            cursor.advance(1);
        }
        written.extend(cursor.since(start).iter().map(in_type));
        if matches!(token, TokenTree::Ident(_)) && cursor.at("<") {
            written.extend(
                [Spacing::Joint, Spacing::Alone]
                    .map(|spacing| TokenTree::from(Punct::new(':', spacing))),
            );
        }
    }
    written
}

fn wrapped(delimiter: Delimiter, tokens: TokenStream) -> TokenTree {
    Group::new(delimiter, tokens).into()
}
