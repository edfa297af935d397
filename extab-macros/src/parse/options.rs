//! The `#![name = value]` lines before the rows.

use extab_runtime::Overlap;
use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::rust::cursor::{Cursor, Parsed, contents, fragment, is_comma};
use super::rust::expression::{self, take_value};
use crate::ast::{Diagnostic, Expression, LinkSection, Macro, Options, Place, Value};

/// It has a condition because LLVM refuses this name on macOS.
const LINK_SECTION: &str =
    "`#![cfg_attr(target_os = \"none\", unsafe(link_section = \".extab\"))]`";

impl Macro {
    fn options(self) -> &'static [&'static str] {
        match self {
            Self::ExceptionTable => {
                &["code_len", "stack_size", "verify", "overlap", "unsafe(link_section)", "crate"]
            }
            Self::CatchTable => &["code_len", "stack_size", "verify", "crate"],
            Self::Assemble => &["step", "case", "stack_size", "unsafe(link_section)", "crate"],
        }
    }

    fn valid(self) -> String {
        let (others, last) = self.options().split_at(self.options().len() - 1);
        format!("the options are `{}` and `{}`", others.join("`, `"), last[0])
    }
}

pub fn parse(cursor: &mut Cursor<'_>, which: Macro, diagnostics: &mut Vec<Diagnostic>) -> Options {
    let facade = facade_path(cursor);
    let mut options = Options::default();
    while cursor.at("#") && cursor.ahead(1).at("!") {
        let hash = cursor.ahead(1).previous();
        cursor.advance(2);
        let outcome = match cursor.eat_group(Delimiter::Bracket) {
            Some(group) => {
                option(&contents(group), hash.to(cursor.previous()), which, &mut options)
            }
            None => Err(cursor.expected("an option such as `#![code_len = 64]`")),
        };
        diagnostics.extend(outcome.err());
        if cursor.eat(",") || cursor.eat(";") {
            diagnostics
                .push(cursor.previous().diagnostic("nothing goes after an option; remove this"));
        }
    }
    if let (Some(case), None, []) = (&options.case, &options.step, &diagnostics[..]) {
        diagnostics.push(
            case.place.diagnostic("`case` gives the targets of a `step`; add #![step = ...]"),
        );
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

fn option(tokens: &[TokenTree], place: Place, which: Macro, options: &mut Options) -> Parsed<()> {
    let Some(name) = tokens.first().map(TokenTree::to_string) else {
        return Err(place.diagnostic(format!("this option is empty; {}", which.valid())));
    };
    let cursor = Cursor::new(tokens).ahead(1);
    let is_section = ["unsafe", "cfg_attr", "link_section"].contains(&name.as_str());
    let is_known =
        which.options().contains(&if is_section { "unsafe(link_section)" } else { &name });
    let repeated = match name.as_str() {
        "doc" => {
            return Err(place.diagnostic(match which {
                Macro::Assemble => "document the program with `///`, after the options",
                _ => "a table cannot have a doc comment; use `//`",
            }));
        }
        _ if !is_known => {
            return Err(cursor
                .previous()
                .diagnostic(format!("unknown option `{name}`; {}", which.valid())));
        }
        "code_len" => set(&mut options.code_len, limit(cursor, &name)?),
        "stack_size" => set(&mut options.stack_size, limit(cursor, &name)?),
        "overlap" => set(&mut options.overlap, (overlap(cursor)?, place)),
        "crate" => set(&mut options.runtime, path(cursor)?),
        "step" => set(&mut options.step, Expression { place, ..function(cursor, &name)? }),
        "case" => set(&mut options.case, Expression { place, ..function(cursor, &name)? }),
        "verify" => verify(cursor, place, options)?,
        "link_section" => {
            return Err(place.diagnostic(format!(
                "Rust counts `link_section` as unsafe; write {LINK_SECTION}"
            )));
        }
        _ => {
            let condition = if name == "cfg_attr" {
                Some(section_condition(cursor, place)?)
            } else if is_link_section(tokens) {
                None
            } else {
                return Err(place.diagnostic(format!("expected {LINK_SECTION}; {}", which.valid())));
            };
            // Whether two conditions hold at once is for rustc to find.
            let sections = &mut options.link_sections;
            let repeated =
                sections.iter().any(|other| condition.is_none() || other.condition.is_none());
            if !repeated {
                sections.push(LinkSection {
                    attribute: tokens.iter().cloned().collect(),
                    condition,
                    place,
                });
            }
            repeated
        }
    };
    if repeated {
        let name = if is_section { "link_section" } else { &name };
        return Err(place
            .diagnostic(format!("`{name}` is given twice; {}, each at most once", which.valid())));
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

fn function(mut cursor: Cursor<'_>, name: &str) -> Parsed<Expression> {
    let example = format!("a `const fn`, as in `#![{name} = {name}]`");
    if !cursor.eat("=") {
        return Err(cursor.expected(&format!("`=` and {example}")));
    }
    let function = expression::take(&mut cursor, &example)?;
    cursor.expect_end("the option").map(|()| function)
}

/// `verify(CODE, step)`, or `verify(CODE, step, case)`. Returns whether it is a second.
fn verify(mut cursor: Cursor<'_>, place: Place, options: &mut Options) -> Parsed<bool> {
    let usage =
        || place.diagnostic("expected `#![verify(CODE, step)]`, with the code and a `const fn`");
    let arguments = cursor.eat_group(Delimiter::Parenthesis).map(contents).ok_or_else(usage)?;
    cursor.expect_end("the option")?;
    let (mut cursor, mut given) = (Cursor::new(&arguments), Vec::new());
    while cursor.peek().is_some() {
        given.push(expression::take(&mut cursor, "the code or a `const fn`")?);
        if !cursor.eat(",") {
            cursor.expect_end("the argument")?;
        }
    }
    let mut given = given.into_iter();
    let (Some(code), step @ Some(_), case, None) =
        (given.next(), given.next(), given.next(), given.next())
    else {
        return Err(usage());
    };
    let repeated = set(&mut options.verify, (code, place));
    if !repeated {
        [options.step, options.case] =
            [step, case].map(|function| Some(Expression { place, ..function? }));
    }
    Ok(repeated)
}

fn is_link_section(tokens: &[TokenTree]) -> bool {
    let meta = fragment(tokens);
    let mut cursor = Cursor::new(meta.as_deref().unwrap_or(tokens));
    let group = cursor.eat_word("unsafe").then(|| cursor.eat_group(Delimiter::Parenthesis));
    let inner = group.flatten().map(contents).unwrap_or_default();
    let mut inner = Cursor::new(&inner);
    inner.eat_word("link_section")
        && inner.eat("=")
        && inner.peek().is_some()
        && cursor.peek().is_none()
}

/// Section names differ between object formats, so code that runs on several needs a condition.
fn section_condition(mut cursor: Cursor<'_>, place: Place) -> Parsed<TokenStream> {
    let arguments = cursor.eat_group(Delimiter::Parenthesis).map(contents).unwrap_or_default();
    match arguments.split(is_comma).collect::<Vec<_>>()[..] {
        [condition @ [_, ..], section] | [condition @ [_, ..], section, []]
            if is_link_section(section) =>
        {
            cursor.expect_end("the option").map(|()| condition.iter().cloned().collect())
        }
        _ => Err(place
            .diagnostic(format!("only the section can have a condition, as in {LINK_SECTION}"))),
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
    let tokens = fragment(cursor.rest());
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
