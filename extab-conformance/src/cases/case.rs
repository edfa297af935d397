//! One program, and what it must print.

use std::collections::HashSet;
use std::fmt;
use std::sync::Arc;

use crate::cases::evaluator;
use crate::cases::name;
use crate::cases::nest::Nest;
use crate::cases::nest_program::{Place, Program};
use crate::cases::random;
use crate::language::exits::{Forbidden, JUMPS, OutOf};
use crate::language::grammar::Grammar;
use crate::language::syntax::Statement;

/// A small program, and the numbers that it must print. [`Language::cases`] and
/// [`Language::random_cases`] make these.
///
/// [`Language::cases`]: crate::Language::cases
/// [`Language::random_cases`]: crate::Language::random_cases
#[derive(Clone)]
pub struct Case {
    name: String,
    source: String,
    expected: Vec<u32>,
    pub(crate) origin: Origin,
    pub(crate) program: Arc<Statement>,
    pub(crate) grammar: Arc<Grammar>,
}

/// Only a nest is small enough to need no shrinking.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    Nest,
    Random,
    Batch,
}

impl Case {
    /// Returns a description of the program, such as "`break` in the body of `try`-`finally` in a loop"
    /// or "random program 282".
    ///
    /// No other case of the language has the same name, and the name stays the same in later releases.
    /// A `#2` after a construct means its second template.
    #[must_use]
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Returns the text of the program.
    #[must_use]
    pub fn source(&self) -> &str {
        &self.source
    }

    /// Returns the numbers that the program must print, in order.
    #[must_use]
    pub fn expected(&self) -> &[u32] {
        &self.expected
    }

    /// Returns whether the program has a `break`, a `continue` or a `return` that leaves a `finally`.
    ///
    /// If your language does not allow that, tell [`Language::forbid`](crate::Language::forbid) so. A
    /// filter on this method is not enough for random programs, since shrinking does not know of it.
    #[must_use]
    pub fn jumps_out_of_finally(&self) -> bool {
        let forbid = |so_far: Forbidden, jump| so_far.and(jump, OutOf::Finally);
        !JUMPS.into_iter().fold(Forbidden::default(), forbid).allows(&self.program)
    }

    pub(crate) fn expected_words(&self) -> impl Iterator<Item = String> {
        self.expected.iter().map(u32::to_string)
    }

    pub(crate) fn new(
        name: String,
        origin: Origin,
        program: Statement,
        grammar: &Arc<Grammar>,
    ) -> Self {
        Self {
            name,
            source: grammar.templates.source(&program),
            expected: evaluator::printed_by(&program),
            origin,
            program: Arc::new(program),
            grammar: Arc::clone(grammar),
        }
    }
}

// A case is the same in every language that has it.
impl PartialEq for Case {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name && self.source == other.source && self.expected == other.expected
    }
}

impl Eq for Case {}

impl fmt::Debug for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Case")
            .field("name", &self.name)
            .field("source", &self.source)
            .field("expected", &self.expected)
            .finish_non_exhaustive()
    }
}

pub fn of_seed(seed: u64, grammar: &Arc<Grammar>) -> Case {
    let program = random::program(seed, grammar);
    Case::new(name::of_random_program(seed), Origin::Random, program, grammar)
}

/// Two nests of a family can give the same program. For example, a `throw` in the body of a `TryCatch`
/// is also a print in its `catch`. The first of the two is kept.
pub fn of_family(family: &[Nest], grammar: &Arc<Grammar>) -> Vec<Case> {
    let mut seen = HashSet::new();
    let cases = family.iter().flat_map(|nest| of_nest(nest, grammar));
    let distinct = cases.filter(|case| seen.insert((case.source.clone(), case.expected.clone())));
    distinct.filter(|case| grammar.forbidden.allows(&case.program)).collect()
}

/// The nest as it is, and then once more for each print that runs, with a throw after that print.
fn of_nest(nest: &Nest, grammar: &Arc<Grammar>) -> Vec<Case> {
    let case = |main: Statement, throw_at: Option<Place>| {
        Case::new(name::of_nest(nest, throw_at), Origin::Nest, main, grammar)
    };
    let plain = Program::new(nest, None);
    let mut cases = vec![case(plain.main, None)];
    for (place, number) in plain.prints {
        if cases[0].expected.contains(&number) {
            cases.push(case(Program::new(nest, Some(place)).main, Some(place)));
        }
    }
    cases
}
