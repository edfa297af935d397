//! A language as its author describes it, and the syntax of its programs.

pub mod construct;
pub mod error;
pub mod exits;
#[cfg(feature = "serde")]
pub mod file;
pub mod file_name;
pub mod grammar;
mod ready_made;
pub mod syntax;
mod template;

use std::sync::Arc;

use construct::Construct;
use error::{LanguageError, Mistake};
use exits::{Forbidden, OutOf};
use grammar::Grammar;
use template::Templates;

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
///
/// With the feature `serde`, a `Language` can be deserialized from a language file. `LanguageFile` says how.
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
    /// number that no other statement of the case has, so any template may use it to make a name.
    ///
    /// In the templates for [`Variable`](Construct::Variable) and the constructs after it, `<variable>`
    /// becomes a name such as `v7`, and `<value>` becomes a small number, which is often 0. All other text is
    /// copied as it is.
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
    /// anything else, [`cases`](Self::cases) returns an error. `ThrowVariable` counts as `Throw`, and
    /// `ReturnVariable` as `Return`.
    ///
    /// The cases that `cases` still gives keep their names. A seed may give another program.
    pub fn forbid(mut self, exit: Construct, out_of: OutOf) -> Self {
        self.forbidden.push((exit, out_of));
        self
    }

    pub(crate) fn grammar(&self) -> Result<Arc<Grammar>, LanguageError> {
        let mut grammar =
            Grammar { templates: Templates::default(), forbidden: Forbidden::default() };
        for (construct, template) in &self.templates {
            template::check(*construct, template)?;
            grammar.templates.add(*construct, template);
        }
        if let Some(missing) = REQUIRED.into_iter().find(|&construct| !grammar.has(construct)) {
            return Err(LanguageError(Mistake::NoTemplate(missing)));
        }
        let mut constructs = self.templates.iter().map(|&(construct, _)| construct);
        if let Some(user) =
            constructs.find(|it| it.has_variable() && !grammar.has(Construct::Variable))
        {
            return Err(LanguageError(Mistake::NeedsVariable(user)));
        }
        if !grammar.has(Construct::Main) {
            grammar.templates.add(Construct::Main, "<body>\n");
        }
        for &(exit, out_of) in &self.forbidden {
            exits::check(exit, out_of)?;
            grammar.forbidden = grammar.forbidden.and(exit, out_of);
        }
        Ok(Arc::new(grammar))
    }
}
