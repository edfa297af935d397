//! One program, and what it must print.

use std::fmt;
use std::sync::Arc;

use crate::cases::packed::Packed;
use crate::cases::{evaluator, name, nest, nest_program};
use crate::language::construct::{Block, Construct};
use crate::language::exits::{Forbidden, JUMPS, OutOf};
use crate::language::grammar::{Grammar, Place};
use crate::language::syntax::Statement;

/// A small program, and the numbers that it must print. [`Language::cases`],
/// [`Language::random_cases`] and [`Language::stateful_cases`] make these.
///
/// [`Language::cases`]: crate::Language::cases
/// [`Language::random_cases`]: crate::Language::random_cases
/// [`Language::stateful_cases`]: crate::Language::stateful_cases
#[derive(Clone)]
pub struct Case(Arc<Parts>);

struct Parts {
    name: Box<str>,
    source: Box<str>,
    expected: Box<[u32]>,
    kind: Kind,
    main_template: usize,
    has_top_level_code: bool,
    program: Packed,
    grammar: Arc<Grammar>,
}

/// Only a nest is small enough to need no shrinking.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Nest,
    Random,
    Stateful,
    Batch(Place),
}

impl Kind {
    fn place(self) -> Place {
        match self {
            Self::Nest | Self::Random => Place::InFunctionInTry,
            Self::Stateful => Place::Any,
            Self::Batch(place) => place,
        }
    }
}

impl Case {
    /// Returns a description of the program, such as "`break` in the body of `try`-`finally` in a loop"
    /// or "random program 282".
    ///
    /// No other case of the language has the same name, and the name stays the same in later releases.
    /// A `#2` after a construct means its second template.
    #[must_use]
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// Returns the text of the program.
    #[must_use]
    pub fn source(&self) -> &str {
        &self.0.source
    }

    /// Returns the numbers that the program must print, in order.
    #[must_use]
    pub fn expected(&self) -> &[u32] {
        &self.0.expected
    }

    /// Returns whether the program has a `break`, a `continue` or a `return` that leaves a `finally`.
    ///
    /// If your language does not allow that, tell [`Language::forbid`](crate::Language::forbid) so. A
    /// filter on this method is not enough for random or stateful programs, since shrinking does not know of it.
    #[must_use]
    pub fn jumps_out_of_finally(&self) -> bool {
        let forbid = |so_far: Forbidden, jump| so_far.and(jump, OutOf::Finally);
        !JUMPS.into_iter().fold(Forbidden::default(), forbid).allows(&self.program())
    }

    pub(crate) fn new(name: &str, kind: Kind, program: &Statement, grammar: &Arc<Grammar>) -> Self {
        Self(Arc::new(Parts {
            name: name.into(),
            source: grammar.templates.source(program),
            expected: evaluator::printed_by(program).expect("no uncaught exception").into(),
            kind,
            has_top_level_code: kind == Kind::Stateful
                && program.children().any(nests_outside_functions),
            main_template: program.spelling.template,
            program: Packed::new(program),
            grammar: Arc::clone(grammar),
        }))
    }

    /// The batch that has the statements of these cases, each of which `can_join` the first.
    pub(crate) fn joined(cases: &[&Self]) -> Self {
        let first = cases[0];
        let mut main = first.program();
        for case in &cases[1..] {
            main.block_mut(Block::Body).append(case.program().block_mut(Block::Body));
        }
        let name = name::of_batch(cases.len(), first.name());
        Self::new(&name, Kind::Batch(first.kind().place()), &main.numbered(), first.grammar())
    }

    pub(crate) fn can_join(&self, other: &Self) -> bool {
        self.0.main_template == other.0.main_template
            && self.kind().place() == other.kind().place()
            && self.grammar() == other.grammar()
    }

    /// Whether this is a stateful program that has more than a `try` and a call outside its functions.
    pub(crate) fn has_top_level_code(&self) -> bool {
        self.0.has_top_level_code
    }

    /// This case with another program, if the language allows that program.
    pub(crate) fn edited(&self, program: &Statement) -> Option<Self> {
        let is_valid = self.grammar().admits(program, self.kind().place())
            && evaluator::printed_by(program).is_some();
        is_valid.then(|| Self::new(self.name(), self.kind(), program, self.grammar()))
    }

    /// The first case of this case's language. It only prints.
    pub(crate) fn plainest(&self) -> Self {
        let family = nest::without_layers(self.grammar());
        nest_program::cases_of(&family, self.grammar()).swap_remove(0)
    }

    pub(crate) fn is_plainest(&self) -> bool {
        self.is_only(Construct::Print)
    }

    /// Whether this is the nest that has just this statement.
    pub(crate) fn is_only(&self, construct: Construct) -> bool {
        self.name() == name::word(construct)
    }

    pub(crate) fn kind(&self) -> Kind {
        self.0.kind
    }

    pub(crate) fn is_batch(&self) -> bool {
        matches!(self.kind(), Kind::Batch(_))
    }

    pub(crate) fn program(&self) -> Statement {
        self.0.program.unpacked()
    }

    pub(crate) fn grammar(&self) -> &Arc<Grammar> {
        &self.0.grammar
    }

    pub(crate) fn expected_words(&self) -> impl Iterator<Item = String> {
        self.expected().iter().map(u32::to_string)
    }
}

fn nests_outside_functions(statement: &Statement) -> bool {
    let is_nest = |it: &Statement| it.construct().nests() && it.construct() != Construct::Call;
    match statement.construct() {
        Construct::TryCatch => statement.children().any(is_nest),
        _ => is_nest(statement),
    }
}

// A case is the same in every language that has it.
impl PartialEq for Case {
    fn eq(&self, other: &Self) -> bool {
        (self.name(), self.source(), self.expected())
            == (other.name(), other.source(), other.expected())
    }
}

impl Eq for Case {}

impl fmt::Debug for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Case")
            .field("name", &self.name())
            .field("source", &self.source())
            .field("expected", &self.expected())
            .finish_non_exhaustive()
    }
}
