//! Finding where an expression ends. What it means is left to rustc.

use proc_macro2::{Delimiter, TokenTree};

use super::cursor::{Cursor, as_group, contents, delimiter_of, fragment};

/// What stands around the expression.
#[derive(Clone, Copy, PartialEq)]
pub enum Context {
    /// A number. A range, an assignment or a label in it needs brackets, so that it ends at the
    /// `..` of a row, and at a `=` or `:` that is a mistake.
    Field,
    /// Any value at all.
    List,
}

#[derive(Clone, Copy, PartialEq)]
enum After {
    Operator,
    /// A `..` or a `break`, whose operand may be left out.
    OpenOperator,
    Operand,
    Literal,
}

/// Takes tokens up to the macro's own punctuation, or up to an operand that follows another with
/// no operator between them, such as `lasti` or the next row after a missing comma.
pub fn expression<'a>(cursor: &mut Cursor<'a>, context: Context) -> &'a [TokenTree] {
    let start = *cursor;
    Scanner::run(cursor, context);
    cursor.since(start)
}

/// Whether an expression ends with an operator that has nothing after it.
pub fn lacks_operand(tokens: &[TokenTree]) -> bool {
    matches!(tokens.last(), Some(TokenTree::Punct(_)))
        && Scanner::run(&mut Cursor::new(tokens), Context::List) == After::Operator
}

struct Scanner<'a> {
    start: Cursor<'a>,
    context: Context,
    after: After,
    /// How many of `if`, `match`, `while` and `for` have not reached their block.
    open_heads: usize,
}

impl<'a> Scanner<'a> {
    fn run(cursor: &mut Cursor<'a>, context: Context) -> After {
        let mut scanner = Self { start: *cursor, context, after: After::Operator, open_heads: 0 };
        while let Some(after) = scanner.next(cursor) {
            scanner.after = after;
        }
        scanner.after
    }

    fn wants_operand(&self) -> bool {
        matches!(self.after, After::Operator | After::OpenOperator)
    }

    fn is_bare_number(&self) -> bool {
        self.context == Context::Field && self.open_heads == 0
    }

    /// Takes one operator or operand. At the end of the expression, it takes nothing.
    fn next(&mut self, cursor: &mut Cursor<'a>) -> Option<After> {
        let token = cursor.peek()?;
        if self.wants_operand() && skip_lifetime(cursor) {
            // It labels a loop or a block, or else follows a `break`.
            let is_label = !self.is_bare_number() && cursor.eat_colon();
            return Some(if is_label { After::Operator } else { After::OpenOperator });
        }
        let after = match token {
            TokenTree::Punct(punct) => return self.punctuation(punct.as_char(), cursor),
            TokenTree::Ident(word) => return self.word(&word.to_string(), cursor),
            TokenTree::Literal(_) => self.wants_operand().then_some(After::Literal)?,
            TokenTree::Group(group) => {
                match (delimiter_of(group), self.after) {
                    (_, After::Operator) => {}
                    (Delimiter::Brace, _) if self.open_heads > 0 => self.open_heads -= 1,
                    (_, After::OpenOperator) => {}
                    (Delimiter::None, _) | (Delimiter::Parenthesis, After::Literal) => return None,
                    (Delimiter::Brace, After::Literal) if cursor.since(self.start).len() == 1 => {
                        return None;
                    }
                    _ => {}
                }
                After::Operand
            }
        };
        cursor.advance(1);
        Some(after)
    }

    fn punctuation(&self, first: char, cursor: &mut Cursor<'a>) -> Option<After> {
        let (len, after) = match first {
            ',' | ';' => return None,
            // An attribute before the whole expression is that of a row or an item.
            '#' if !self.wants_operand() || cursor.since(self.start).is_empty() => return None,
            '#' => cursor.ahead(1).eat_group(Delimiter::Bracket).map(|_| (2, After::Operator))?,
            '?' => (1, After::Operand),
            '.' if cursor.at("..") && self.is_bare_number() => return None,
            '.' if cursor.at("..=") => (3, After::Operator),
            '.' if cursor.at("..") => (2, After::OpenOperator),
            // Unlike a number, the field of a tuple can be called.
            '.' if is_literal(cursor.ahead(1).peek()) => (2, After::Operand),
            '<' if self.wants_operand() && skip_generics(cursor) => (0, After::Operand),
            '|' if self.wants_operand() && !cursor.at("|=") && skip_closure_head(cursor) => {
                (0, After::Operator)
            }
            _ if cursor.at("->") || cursor.at("=>") => return None,
            _ if ["==", "::", "<<", "<=", ">=", "!=", "||"].iter().any(|two| cursor.at(two)) => {
                (2, After::Operator)
            }
            ':' => return None,
            '=' if self.is_bare_number() => return None,
            _ => (1, After::Operator),
        };
        cursor.advance(len);
        Some(after)
    }

    fn word(&mut self, word: &str, cursor: &mut Cursor<'_>) -> Option<After> {
        if !self.wants_operand() && !matches!(word, "as" | "else") {
            return None;
        }
        cursor.advance(1);
        let is_prefix = match word {
            "as" => !skip_type(cursor),
            "let" => skip_pattern(cursor),
            "for" if skip_generics(cursor) => true,
            "for" if !skip_through(cursor, |ahead| ahead.at_word("in")) => false,
            "for" | "if" | "match" | "while" => {
                self.open_heads += 1;
                true
            }
            "else" | "const" | "unsafe" | "loop" | "move" | "mut" => true,
            "return" | "yield" => true,
            "break" => return Some(After::OpenOperator),
            "continue" => {
                skip_lifetime(cursor);
                false
            }
            // These three are also names, in some edition or in all.
            "raw" => cursor.at_word("const") || cursor.at_word("mut"),
            "async" => cursor.at_word("move") || cursor.at("|") || at_block(*cursor),
            "try" => at_block(*cursor),
            _ => false,
        };
        Some(if is_prefix { After::Operator } else { After::Operand })
    }
}

fn at_block(mut cursor: Cursor<'_>) -> bool {
    cursor.eat_any_group(Delimiter::Brace).is_some()
}

/// Steps over `'a`, which may be a fragment.
fn skip_lifetime(cursor: &mut Cursor<'_>) -> bool {
    let found = match cursor.peek() {
        Some(TokenTree::Punct(_)) => cursor.eat("'"),
        Some(token @ TokenTree::Group(_)) => fragment(std::slice::from_ref(token))
            .is_some_and(|inner| inner.len() == 2 && Cursor::new(&inner).at("'")),
        _ => false,
    };
    cursor.advance(found.into());
    found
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

/// Steps over the `PATTERN =` of a `let`.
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

fn is_literal(token: Option<&TokenTree>) -> bool {
    matches!(token, Some(TokenTree::Literal(_)))
}
