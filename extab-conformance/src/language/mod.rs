//! A language as its author describes it, and the mistakes that the description can have.

pub mod construct;
pub mod exits;
pub mod grammar;
mod ready_made;
pub mod syntax;
pub mod template;

use std::ops::Range;
use std::sync::Arc;
use std::{error, fmt};

use crate::cases::case::{self, Case};
use crate::cases::nest;
use crate::language::construct::{Block, Construct};
use crate::language::exits::{Forbidden, OutOf};
use crate::language::grammar::Grammar;
use crate::language::template::{NUMBER, Templates};

const REQUIRED: [Construct; 3] = [Construct::Print, Construct::Throw, Construct::TryCatch];

/// How a language spells each [`Construct`].
///
/// ```
/// use extab_conformance::{Construct::*, Language};
///
/// let language = Language::new()
///     .with(Print, "say <n>")
///     .with(Throw, "fail <n>")
///     .with(TryCatch, "attempt:\n  <body>\nrecover e:\n  say e\n  <catch>");
/// let case = language.cases(0)?.find(|case| case.name() == "`throw`").unwrap();
/// assert_eq!(case.source(), "attempt:\n  say 2\n  fail 3\nrecover e:\n  say e\n  say 4\n");
/// assert_eq!(case.expected(), [2, 3, 4]);
/// # Ok::<(), extab_conformance::LanguageError>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Language {
    templates: Vec<(Construct, String)>,
    forbidden: Vec<(Construct, OutOf)>,
}

impl Language {
    /// Makes a language that has no templates yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a template for `construct`, after any that it has already.
    ///
    /// `<body>`, `<catch>` and `<finally>` become blocks of one or more statements. Each statement
    /// starts on a new line, with the indentation of the placeholder's line. `<n>` becomes a small
    /// number that no other statement of the case has, so any template may use it to make a name. All
    /// other text is copied as it is.
    pub fn with(mut self, construct: Construct, template: &str) -> Self {
        self.templates.push((construct, template.into()));
        self
    }

    /// Removes every template of `construct`. To replace a template, call this and then
    /// [`with`](Self::with).
    pub fn without(mut self, construct: Construct) -> Self {
        self.templates.retain(|(other, _)| *other != construct);
        self
    }

    /// Leaves out every case in which `exit` leaves that part of a `try`, whether it is reachable or not.
    ///
    /// ```
    /// use extab_conformance::{Construct::*, Language, OutOf};
    ///
    /// // Python 3.14 warns of these three.
    /// let python = Language::python()
    ///     .forbid(Break, OutOf::Finally)
    ///     .forbid(Continue, OutOf::Finally)
    ///     .forbid(Return, OutOf::Finally);
    /// assert!(!python.cases(2)?.any(|case| case.jumps_out_of_finally()));
    /// # Ok::<(), extab_conformance::LanguageError>(())
    /// ```
    ///
    /// `exit` is `Break`, `Continue` or `Return`. A jump that stays inside the part is still allowed,
    /// such as a `break` whose loop is in the `finally` too.
    ///
    /// With [`OutOf::Catch`] or [`OutOf::Finally`], `exit` can also be `Throw`, as it must be for Swift's
    /// `defer` and C++'s destructors. That covers a throw from a function that is called there. For
    /// anything else, [`cases`](Self::cases) and [`random_cases`](Self::random_cases) return an error.
    ///
    /// The cases that `cases` still gives keep their names. `random_cases` gives other programs.
    pub fn forbid(mut self, exit: Construct, out_of: OutOf) -> Self {
        self.forbidden.push((exit, out_of));
        self
    }

    /// Returns every case that nests up to `depth` constructs, those with the fewest first.
    ///
    /// The cases are made as you ask for them, so a large depth starts at once and needs little memory.
    ///
    /// # Errors
    ///
    /// Returns an error if `Print`, `Throw` or `TryCatch` has no template, if a template lacks a
    /// placeholder that its construct needs or has a block that its construct does not have, or if
    /// [`forbid`](Self::forbid) was given something that cannot be forbidden.
    pub fn cases(&self, depth: u32) -> Result<impl Iterator<Item = Case> + use<>, LanguageError> {
        let grammar = self.grammar()?;
        let families = nest::families(depth, Arc::clone(&grammar));
        Ok(families.flat_map(move |family| case::of_family(&family, &grammar)))
    }

    /// Returns one random program for each seed. An empty range gives no cases.
    ///
    /// ```
    /// let mut cases = extab_conformance::Language::ruby().random_cases(282..1000)?;
    /// assert_eq!(cases.next().unwrap().name(), "random program 282");
    /// # Ok::<(), extab_conformance::LanguageError>(())
    /// ```
    ///
    /// A program has up to twelve constructs that hold blocks, side by side and nested up to five deep.
    /// Each statement is spelled with any of its templates. Like a nest, the whole stands in a function
    /// inside a `try`.
    ///
    /// For one language, a seed gives the same program on every machine and in every later release. It
    /// may give another once you add or remove a template, or call [`forbid`](Self::forbid).
    ///
    /// # Errors
    ///
    /// Returns an error whenever [`cases`](Self::cases) does.
    pub fn random_cases(
        &self,
        seeds: Range<u64>,
    ) -> Result<impl Iterator<Item = Case> + use<>, LanguageError> {
        let grammar = self.grammar()?;
        Ok(seeds.map(move |seed| case::of_seed(seed, &grammar)))
    }

    fn grammar(&self) -> Result<Arc<Grammar>, LanguageError> {
        let mut grammar =
            Grammar { templates: Templates::default(), forbidden: Forbidden::default() };
        for (construct, template) in &self.templates {
            check_placeholders(*construct, template)?;
            grammar.templates.add(*construct, template);
        }
        if let Some(missing) = REQUIRED.into_iter().find(|&construct| !grammar.has(construct)) {
            return Err(LanguageError(Mistake::NoTemplate(missing)));
        }
        if !grammar.has(Construct::Main) {
            grammar.templates.add(Construct::Main, "<body>\n");
        }
        for &(exit, out_of) in &self.forbidden {
            if !exit.is_exit() || (exit, out_of) == (Construct::Throw, OutOf::Try) {
                return Err(LanguageError(Mistake::CannotForbid(exit, out_of)));
            }
            grammar.forbidden = grammar.forbidden.and(exit, out_of);
        }
        Ok(Arc::new(grammar))
    }
}

fn check_placeholders(construct: Construct, template: &str) -> Result<(), LanguageError> {
    let lacks = |placeholder| Mistake::Lacks { construct, template: template.into(), placeholder };
    if construct.needs_number() && !template.contains(NUMBER) {
        return Err(LanguageError(lacks(NUMBER)));
    }
    let (needed, others): (Vec<_>, Vec<_>) =
        Block::ALL.into_iter().partition(|block| construct.blocks().contains(block));
    let is_present = |block: &Block| template.contains(block.placeholder());
    if let Some(missing) = needed.into_iter().find(|block| !is_present(block)) {
        return Err(LanguageError(lacks(missing.placeholder())));
    }
    if let Some(extra) = others.into_iter().find(is_present) {
        let (template, placeholder) = (template.into(), extra.placeholder());
        return Err(LanguageError(Mistake::Extra { construct, template, placeholder }));
    }
    Ok(())
}

/// Why a [`Language`] has no cases: it lacks a construct, a template has the wrong placeholders, or it
/// forbids something that cannot be forbidden.
///
/// ```
/// use extab_conformance::{Construct::Loop, Language};
///
/// let error = Language::ruby().with(Loop, "2.times { <block> }").cases(1).err().unwrap();
/// assert_eq!(error.to_string(), r#"a template for `Loop` lacks `<body>`: "2.times { <block> }""#);
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct LanguageError(Mistake);

#[derive(Clone, PartialEq, Eq)]
enum Mistake {
    NoTemplate(Construct),
    Lacks { construct: Construct, template: String, placeholder: &'static str },
    Extra { construct: Construct, template: String, placeholder: &'static str },
    CannotForbid(Construct, OutOf),
}

impl fmt::Display for LanguageError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Mistake::NoTemplate(construct) => {
                write!(
                    f,
                    "the language lacks a template for `{construct:?}`, which every case needs"
                )
            }
            Mistake::Lacks { construct, template, placeholder } => {
                write!(f, "a template for `{construct:?}` lacks `{placeholder}`: {template:?}")
            }
            Mistake::Extra { construct, template, placeholder } => write!(
                f,
                "a template for `{construct:?}` has `{placeholder}`, but that construct has no such \
                 block: {template:?}"
            ),
            Mistake::CannotForbid(exit, out_of) => {
                let reason = match exit {
                    Construct::Throw => "every case needs a `try` whose body can throw",
                    _ => "only `Break`, `Continue`, `Return` and `Throw` can leave a block",
                };
                write!(f, "`forbid({exit:?}, OutOf::{out_of:?})` is not possible: {reason}")
            }
        }
    }
}

// `unwrap` prints this, so it is the message too.
impl fmt::Debug for LanguageError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "LanguageError({self})")
    }
}

impl error::Error for LanguageError {}
