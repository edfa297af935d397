//! The mistakes that the description of a language can have.

use std::{error, fmt};

use crate::language::construct::Construct;
use crate::language::exits::OutOf;

/// Why a [`Language`](crate::Language) has no cases: it lacks a construct, a template has the wrong placeholders, or it
/// forbids something that cannot be forbidden.
///
/// ```
/// use extab_conformance::{Construct::Loop, Language};
///
/// let error = Language::ruby().with(Loop, "2.times { <block> }").cases(1).err().unwrap();
/// assert_eq!(error.to_string(), r#"a template for `Loop` lacks `<body>`: "2.times { <block> }""#);
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct LanguageError(pub(crate) Mistake);

#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Mistake {
    NoTemplate(Construct),
    NeedsVariable(Construct),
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
            Mistake::NeedsVariable(construct) => write!(
                f,
                "the language has a template for `{construct:?}`, but none for `Variable`, which declares \
                 the variable that it uses"
            ),
            Mistake::Lacks { construct, template, placeholder } => {
                write!(f, "a template for `{construct:?}` lacks `{placeholder}`: {template:?}")
            }
            Mistake::Extra { construct, template, placeholder } => write!(
                f,
                "a template for `{construct:?}` has `{placeholder}`, but that construct has no such \
                 {}: {template:?}",
                if *placeholder == "<value>" { "placeholder" } else { "block" }
            ),
            Mistake::CannotForbid(exit, out_of) => {
                let reason = match exit.without_variable() {
                    Construct::Throw => "every case needs a `try` whose body can throw",
                    _ => "only `Break`, `Continue`, `Return` and `Throw` can leave a block",
                };
                write!(f, "`{exit:?}` cannot be forbidden to leave `{out_of:?}`: {reason}")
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
