//! Which label a name means: that of the same function, or else the only one in the program.

use std::collections::BTreeMap;

use proc_macro2::{Ident, TokenStream, TokenTree};

use crate::ast::program::{Body, Label, Scope, plain};
use crate::ast::{Diagnostic, Place, Value, ValueKind};
use crate::parse::rust::cursor::Cursor;

/// Drops the labels that are written twice, and fills in `repeated`, `for_macros` and every `scope`.
pub fn resolve(body: &mut Body, diagnostics: &mut Vec<Diagnostic>) {
    let mut by_name = without_clashes(&mut body.labels, diagnostics);
    for handler in body.tries.iter().map(|block| &block.handler) {
        if !by_name.contains_key(&plain(handler)) {
            diagnostics.push(Place::at(handler.span()).diagnostic(format!(
                "this program has no label `{handler}`; write `{handler}:` before the handler's code"
            )));
        }
    }
    by_name.retain(|_, labels| labels.len() > 1);
    body.repeated = by_name;
    if body.repeated.is_empty() {
        return;
    }

    let mut own = BTreeMap::new();
    for (name, labels) in &body.repeated {
        own.extend(labels.iter().map(|&id| ((body.labels[id].function, name.as_str()), id)));
    }
    let mut resolver =
        Resolver { repeated: &body.repeated, own, for_macros: &mut body.for_macros, diagnostics };
    for item in &mut body.items {
        item.scope = resolver.scope(item.function, item.value.tokens.clone());
    }
    for label in &mut body.labels {
        label.scope = resolver.scope(label.function, tokens_of(&label.depth));
    }
    for block in &mut body.tries {
        let mut tokens = TokenStream::from(TokenTree::from(block.handler.clone()));
        tokens.extend(tokens_of(&block.depth));
        block.scope = resolver.scope(block.function, tokens);
    }
}

fn without_clashes(
    labels: &mut Vec<Label>,
    diagnostics: &mut Vec<Diagnostic>,
) -> BTreeMap<String, Vec<usize>> {
    let mut by_name = BTreeMap::<_, Vec<usize>>::new();
    for label in std::mem::take(labels) {
        let same_name = by_name.entry(plain(&label.name)).or_default();
        let earlier = same_name.last().map(|&id| &labels[id]);
        if let Some((earlier, advice)) = earlier.and_then(|it| Some((it, clash(it, &label)?))) {
            let name = &label.name;
            diagnostics.push(
                earlier.place.diagnostic(format!("the label `{name}` is first written here")),
            );
            diagnostics.push(
                label.place.diagnostic(format!("the label `{name}` is written twice; {advice}")),
            );
        } else {
            same_name.push(labels.len());
            labels.push(label);
        }
    }
    by_name
}

/// The fix, if the two labels cannot share a name.
fn clash(one: &Label, other: &Label) -> Option<&'static str> {
    let is_local = |label: &Label| label.visibility.is_none() && label.depth.is_none();
    if one.function == other.function {
        Some("rename one")
    } else if is_local(one) && is_local(other) {
        None
    } else {
        Some("a `pub` label or a `fn` belongs to the whole program, so rename one")
    }
}

fn tokens_of(depth: &Option<Value>) -> TokenStream {
    match depth {
        Some(Value { kind: ValueKind::Constant(tokens), .. }) => tokens.clone(),
        _ => TokenStream::new(),
    }
}

struct Resolver<'a> {
    repeated: &'a BTreeMap<String, Vec<usize>>,
    /// The labels with repeated names, by function and name.
    own: BTreeMap<(usize, &'a str), usize>,
    for_macros: &'a mut BTreeMap<usize, Vec<usize>>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Resolver<'_> {
    fn scope(&mut self, function: usize, tokens: TokenStream) -> Scope {
        let mut scope = Scope::default();
        self.search(function, tokens, &mut scope);
        scope.mentioned.sort_unstable();
        scope.mentioned.dedup();
        let labels = self.own.range((function, "")..(function + 1, "")).map(|(_, &id)| id);
        scope.needs_all &= labels.clone().next().is_some();
        if scope.needs_all {
            self.for_macros.entry(function).or_insert_with(|| labels.collect());
        }
        scope
    }

    fn search(&mut self, function: usize, tokens: TokenStream, scope: &mut Scope) {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        for (at, token) in tokens.iter().enumerate() {
            match token {
                TokenTree::Group(group) => self.search(function, group.stream(), scope),
                TokenTree::Punct(punct) if punct.as_char() == '!' => {
                    scope.needs_all |= matches!(tokens.get(at + 1), Some(TokenTree::Group(_)));
                }
                TokenTree::Ident(word) => {
                    let name = plain(word);
                    scope.has_use |= name == "use";
                    match self.own.get(&(function, name.as_str())) {
                        Some(&id) => scope.mentioned.push(id),
                        None if is_constant(&tokens, at) => self.refuse_if_repeated(word),
                        None => {}
                    }
                }
                _ => {}
            }
        }
    }

    fn refuse_if_repeated(&mut self, name: &Ident) {
        if let Some(count) = self.repeated.get(&plain(name)).map(Vec::len) {
            self.diagnostics.push(Place::at(name.span()).diagnostic(format!(
                "this function has no label `{name}`, and {count} others have one; write `{name}:` \
                 in this one, or give the one that you mean a name of its own"
            )));
        }
    }
}

/// Whether the word at `at` is a plain name: not a field, a macro or part of a path.
fn is_constant(tokens: &[TokenTree], at: usize) -> bool {
    let precedes = |symbol: &str| {
        at.checked_sub(symbol.len()).is_some_and(|from| Cursor::new(&tokens[from..]).at(symbol))
    };
    let after = Cursor::new(tokens).ahead(at + 1);
    let is_member = precedes("::") || precedes(".") && !precedes("..");
    let is_macro = after.at("!") && !after.at("!=");
    !(is_member || is_macro || after.at(":"))
}
