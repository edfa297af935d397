//! A position in a list of tokens.

use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenTree};

use crate::ast::{Diagnostic, Place};

pub type Parsed<T> = Result<T, Diagnostic>;

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    tokens: &'a [TokenTree],
    position: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(tokens: &'a [TokenTree]) -> Self {
        Self { tokens, position: 0 }
    }

    pub fn rest(&self) -> &'a [TokenTree] {
        &self.tokens[self.position..]
    }

    pub fn peek(&self) -> Option<&'a TokenTree> {
        self.tokens.get(self.position)
    }

    pub fn advance(&mut self, count: usize) {
        self.position = self.tokens.len().min(self.position + count);
    }

    pub fn ahead(mut self, count: usize) -> Self {
        self.advance(count);
        self
    }

    /// A cursor at each token that is left.
    pub fn positions(self) -> impl Iterator<Item = Self> {
        (0..self.rest().len()).map(move |count| self.ahead(count))
    }

    /// The tokens passed since `earlier`.
    pub fn since(&self, earlier: Self) -> &'a [TokenTree] {
        &self.tokens[earlier.position..self.position]
    }

    /// Whether the punctuation `symbol` comes next, with no space inside it.
    pub fn at(&self, symbol: &str) -> bool {
        let symbol = symbol.as_bytes();
        let mut index = 0;
        while index < symbol.len() {
            match self.tokens.get(self.position + index) {
                Some(TokenTree::Punct(punct))
                    if punct.as_char() == char::from(symbol[index])
                        && (index + 1 == symbol.len() || punct.spacing() == Spacing::Joint) => {}
                _ => return false,
            }
            index += 1;
        }
        true
    }

    pub fn eat(&mut self, symbol: &str) -> bool {
        let found = self.at(symbol);
        if found {
            self.position += symbol.len();
        }
        found
    }

    pub fn at_word(&self, word: &str) -> bool {
        self.peek().is_some_and(|token| is_word(token, word))
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        let found = self.at_word(word);
        self.position += usize::from(found);
        found
    }

    pub fn eat_group(&mut self, delimiter: Delimiter) -> Option<&'a Group> {
        let group = as_group(self.peek()?, delimiter)?;
        self.position += 1;
        Some(group)
    }

    /// Takes a group that may be a fragment.
    pub fn eat_any_group(&mut self, delimiter: Delimiter) -> Option<Group> {
        let group = seen_through(self.peek()?, delimiter)?;
        self.position += 1;
        Some(group)
    }

    /// Takes a name that may be a fragment.
    pub fn eat_name(&mut self) -> Option<Ident> {
        let token = std::slice::from_ref(self.peek()?);
        let inner = fragment(token);
        let [TokenTree::Ident(name)] = inner.as_deref().unwrap_or(token) else { return None };
        self.position += 1;
        Some(name.clone())
    }

    /// Takes a `:` that is not part of `::`.
    pub fn eat_colon(&mut self) -> bool {
        !self.at("::") && self.eat(":")
    }

    pub fn at_packed(&self) -> bool {
        self.at_word("packed") && self.ahead(1).at("=") && !self.ahead(1).at("=>")
    }

    /// The last token passed.
    pub fn previous(&self) -> Place {
        Place::at(self.tokens[..self.position].last().map_or_else(Span::call_site, TokenTree::span))
    }

    pub fn expect_end(&self, of: &str) -> Parsed<()> {
        match self.peek() {
            Some(_) => Err(self.expected(&format!("the end of {of}"))),
            None => Ok(()),
        }
    }

    /// Marks what comes next, or the last token if nothing does.
    pub fn expected(&self, what: &str) -> Diagnostic {
        let joined = (self.rest().iter())
            .take_while(
                |token| matches!(token, TokenTree::Punct(p) if p.spacing() == Spacing::Joint),
            )
            .count();
        let found = self.ahead(joined + 1).since(*self);
        match place_of(found) {
            Some(place) => {
                let found: String = found.iter().map(brief).collect();
                place.diagnostic(format!("expected {what}, found `{found}`"))
            }
            None => self.previous().diagnostic(format!("expected {what}")),
        }
    }
}

fn brief(token: &TokenTree) -> String {
    match token {
        TokenTree::Group(group) => match group.delimiter() {
            Delimiter::Parenthesis => "(...)".into(),
            Delimiter::Brace => "{...}".into(),
            Delimiter::Bracket => "[...]".into(),
            Delimiter::None => group.stream().to_string(),
        },
        _ => token.to_string(),
    }
}

pub fn place_of(tokens: &[TokenTree]) -> Option<Place> {
    Some(Place { first: tokens.first()?.span(), last: tokens.last()?.span() })
}

pub fn as_group(token: &TokenTree, delimiter: Delimiter) -> Option<&Group> {
    match token {
        TokenTree::Group(group) if group.delimiter() == delimiter => Some(group),
        _ => None,
    }
}

/// A group of this kind, which may be a fragment such as `$b:block`.
pub fn seen_through(token: &TokenTree, delimiter: Delimiter) -> Option<Group> {
    match fragment(std::slice::from_ref(token)).as_deref() {
        Some([inner]) => as_group(inner, delimiter).cloned(),
        _ => as_group(token, delimiter).cloned(),
    }
}

/// The delimiter of `group`, or of the one group that is all of a fragment.
pub fn delimiter_of(group: &Group) -> Delimiter {
    match group.delimiter() {
        Delimiter::None => match &contents(group)[..] {
            [TokenTree::Group(inner)] => inner.delimiter(),
            _ => Delimiter::None,
        },
        delimiter => delimiter,
    }
}

/// The tokens in `group`, out of any wrapping that `macro_rules!` put around all of them.
pub fn contents(group: &Group) -> Vec<TokenTree> {
    let tokens: Vec<TokenTree> = group.stream().into_iter().collect();
    fragment(&tokens).unwrap_or(tokens)
}

/// If `tokens` are one `macro_rules!` fragment, such as `$e:expr`, the tokens in it.
pub fn fragment(tokens: &[TokenTree]) -> Option<Vec<TokenTree>> {
    match tokens {
        [token] => as_group(token, Delimiter::None).map(contents),
        _ => None,
    }
}

/// As `fragment`, but rust-analyzer puts an `$e:expr` in parentheses instead.
pub fn expression_fragment(tokens: &[TokenTree]) -> Option<Vec<TokenTree>> {
    let [TokenTree::Group(group)] = tokens else { return None };
    let inner = matches!(group.delimiter(), Delimiter::None | Delimiter::Parenthesis)
        .then(|| contents(group))?;
    expression_fragment(&inner).or(Some(inner))
}

pub fn is_word(token: &TokenTree, word: &str) -> bool {
    match token {
        TokenTree::Ident(ident) => ident == word,
        TokenTree::Group(_) => fragment(std::slice::from_ref(token))
            .is_some_and(|inner| matches!(&inner[..], [only] if is_word(only, word))),
        _ => false,
    }
}

pub fn is_comma(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == ',')
}

/// Whether `test` holds for a token, inside brackets or not.
pub fn any_token(tokens: &[TokenTree], test: &impl Fn(&TokenTree) -> bool) -> bool {
    tokens.iter().any(|token| match token {
        TokenTree::Group(group) => any_token(&contents(group), test),
        _ => test(token),
    })
}

pub fn is_literal(token: Option<&TokenTree>) -> bool {
    matches!(token, Some(TokenTree::Literal(_)))
}

/// Moves past the first token for which `is_last` holds, unless the row ends first.
pub fn skip_through(
    cursor: &mut Cursor<'_>,
    mut is_last: impl FnMut(&mut Cursor<'_>) -> bool,
) -> bool {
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
