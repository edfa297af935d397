//! A language as its author describes it, and the mistakes that the description can have.

use std::sync::Arc;
use std::{error, fmt};

use crate::case::{self, Case};
use crate::construct::{Block, Construct};
use crate::nest;
use crate::template::{NUMBER, Templates};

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

    /// Returns every case that nests up to `depth` constructs, those with the fewest first.
    ///
    /// The cases are made as you ask for them, so a large depth starts at once and needs little memory.
    ///
    /// # Errors
    ///
    /// Returns an error if `Print`, `Throw` or `TryCatch` has no template, if a template lacks a
    /// placeholder that its construct needs, or if it has a block that its construct does not have.
    pub fn cases(&self, depth: u32) -> Result<impl Iterator<Item = Case> + use<>, LanguageError> {
        let templates = Arc::new(self.checked_templates()?);
        let families = nest::families(depth, Arc::clone(&templates));
        Ok(families.flat_map(move |family| case::of_family(&family, &templates)))
    }

    fn checked_templates(&self) -> Result<Templates, LanguageError> {
        let mut templates = Templates::default();
        for (construct, template) in &self.templates {
            check_placeholders(*construct, template)?;
            templates.add(*construct, template);
        }
        if let Some(missing) = REQUIRED.into_iter().find(|&construct| !templates.has(construct)) {
            return Err(LanguageError(Mistake::NoTemplate(missing)));
        }
        if !templates.has(Construct::Main) {
            templates.add(Construct::Main, "<body>\n");
        }
        Ok(templates)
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

/// Why a [`Language`] has no cases: it lacks a construct, or a template has the wrong placeholders.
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
