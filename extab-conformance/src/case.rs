//! One program, and what it must print.

use std::collections::HashSet;

use crate::construct::Spelling;
use crate::nest::Nest;
use crate::program::{Place, Program};
use crate::template::Templates;
use crate::{evaluator, name};

/// A small program, and the numbers that it must print. [`Language::cases`](crate::Language::cases)
/// makes these.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Case {
    name: String,
    source: String,
    expected: Vec<u32>,
    jumps_out_of_finally: bool,
    /// The constructs that are nested, outermost first.
    pub(crate) constructs: Vec<Spelling>,
}

impl Case {
    /// Returns a description of the program, such as "`break` in the body of `try`-`finally` in a loop".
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
    /// Some languages forbid that, as C# does. Leave these cases out if yours does.
    #[must_use]
    pub fn jumps_out_of_finally(&self) -> bool {
        self.jumps_out_of_finally
    }
}

/// Two nests of a family can give the same program. For example, a `throw` in the body of a `TryCatch`
/// is also a print in its `catch`. The first of the two is kept.
pub fn of_family(family: &[Nest], templates: &Templates) -> Vec<Case> {
    let mut seen = HashSet::new();
    let cases = family.iter().flat_map(|nest| of_nest(nest, templates));
    cases.filter(|case| seen.insert((case.source.clone(), case.expected.clone()))).collect()
}

/// The nest as it is, and then once more for each print that runs, with a throw after that print.
fn of_nest(nest: &Nest, templates: &Templates) -> Vec<Case> {
    let case = |program: &Program, throw_at: Option<Place>| Case {
        name: name::of(nest, throw_at),
        source: templates.source(&program.main),
        expected: evaluator::printed_by(&program.main),
        jumps_out_of_finally: program.main.jumps_out_of_finally(),
        constructs: nest.layers.iter().map(|layer| layer.spelling).collect(),
    };
    let plain = Program::new(nest, None);
    let mut cases = vec![case(&plain, None)];
    for &(place, number) in &plain.prints {
        if cases[0].expected.contains(&number) {
            cases.push(case(&Program::new(nest, Some(place)), Some(place)));
        }
    }
    cases
}
