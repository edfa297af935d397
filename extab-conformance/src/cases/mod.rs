//! Making the cases of a language.

pub mod case;
mod dice;
pub mod evaluator;
mod name;
mod nest;
mod nest_program;
mod packed;
mod random;
pub mod simpler;
mod state;
mod stateful;

use std::ops::Range;
use std::sync::Arc;

use crate::language::Language;
use crate::language::error::LanguageError;
use case::{Case, Kind};

impl Language {
    /// Returns every case that nests up to `depth` constructs, those with the fewest first.
    ///
    /// The cases are made as you ask for them, so a large depth starts at once and needs little memory.
    ///
    /// # Errors
    ///
    /// Returns an error if `Print`, `Throw` or `TryCatch` has no template, if a template lacks a
    /// placeholder that its construct needs or has one that its construct does not have, if a construct
    /// uses a variable and `Variable` has no template, or if [`forbid`](Self::forbid) was given something
    /// that cannot be forbidden.
    pub fn cases(&self, depth: u32) -> Result<impl Iterator<Item = Case> + use<>, LanguageError> {
        let grammar = self.grammar()?;
        let families = nest::families(depth, Arc::clone(&grammar));
        Ok(families.flat_map(move |family| nest_program::cases_of(&family, &grammar)))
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
        Ok(seeds.map(move |seed| {
            let program = random::program(seed, &grammar);
            Case::new(&name::of_random_program(seed), Kind::Random, &program, &grammar)
        }))
    }

    /// Returns one stateful program for each seed. An empty range gives no cases.
    ///
    /// ```
    /// let mut cases = extab_conformance::Language::python().stateful_cases(282..1000)?;
    /// assert_eq!(cases.next().unwrap().name(), "stateful program 282");
    /// # Ok::<(), extab_conformance::LanguageError>(())
    /// ```
    ///
    /// A stateful program is a random program with variables. It assigns to them in each part of a `try`,
    /// and counts the rounds of its loops, so that each round can end in another way. Only the function
    /// that declares a variable uses it. This needs templates for [`Variable`](crate::Construct::Variable)
    /// and the constructs after it, and the program does without those that the language lacks.
    ///
    /// The code stands at the top level or in a function, with or without a `try` around it. So these
    /// programs are of use even to a language with no variables. No exception is uncaught, but a throw may
    /// have no `catch` around it if a `finally` cancels it. If the language has a `Call`, code outside a
    /// function is spelled with first templates only, so those must work at the top level.
    ///
    /// For one language, a seed gives the same program on every machine and in every later release. It
    /// may give another once you add or remove a template, or call [`forbid`](Self::forbid).
    ///
    /// # Errors
    ///
    /// Returns an error whenever [`cases`](Self::cases) does.
    pub fn stateful_cases(
        &self,
        seeds: Range<u64>,
    ) -> Result<impl Iterator<Item = Case> + use<>, LanguageError> {
        let grammar = self.grammar()?;
        Ok(seeds.map(move |seed| {
            let program = stateful::program(seed, &grammar);
            Case::new(&name::of_stateful_program(seed), Kind::Stateful, &program, &grammar)
        }))
    }
}
