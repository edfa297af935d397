//! What tells one failure from another.

use std::sync::Arc;

use crate::cases::evaluator::{self, Event};
use crate::language::construct::Spelling;
use crate::language::grammar::Grammar;
use crate::report::failure::Failure;
use crate::report::outcome::Fault;

pub struct Symptom {
    grammar: Arc<Grammar>,
    fault: Fault,
    is_of_batch: bool,
    /// The constructs that hold blocks, and any other statement that has a later template than its first.
    constructs: Vec<Spelling>,
    /// What should happen between the last right number and the first wrong one.
    events: Vec<Event>,
}

impl Symptom {
    pub fn of(failure: &Failure) -> Self {
        let case = failure.case();
        let (grammar, fault) = (Arc::clone(case.grammar()), failure.fault());
        if case.is_batch() {
            // A limit of the VM fails nearly every batch, each at another place.
            return Self {
                grammar,
                fault,
                is_of_batch: true,
                constructs: Vec::new(),
                events: Vec::new(),
            };
        }
        let program = case.program();
        let spellings = program.statements().map(|statement| statement.spelling);
        let constructs = spellings.filter(|it| it.construct.nests() || it.template > 0).collect();
        let events = evaluator::events_after(failure.right_numbers(), &program);
        Self { grammar, fault, is_of_batch: false, constructs, events }
    }

    /// Whether the bug that has this symptom could be the cause of the other too.
    pub fn accounts_for(&self, other: &Self) -> bool {
        self.goes_wrong_like(other) && is_subsequence(&self.constructs, &other.constructs)
    }

    /// This is `accounts_for`, whatever constructs the two have.
    pub fn goes_wrong_like(&self, other: &Self) -> bool {
        (self.fault, self.is_of_batch) == (other.fault, other.is_of_batch)
            && is_subsequence(&self.events, &other.events)
            && self.grammar == other.grammar
    }

    /// Whether the two could go wrong at the same point of a program.
    pub fn is_near(&self, other: &Self) -> bool {
        self.events.is_empty()
            || other.events.is_empty()
            || overlap(&self.events, &other.events) > 0
    }

    /// A score for how much the two have in common. It is `None`, which is the lowest, if they fail in
    /// different ways.
    pub fn likeness(&self, other: &Self) -> Option<usize> {
        let is_alike = (self.fault, self.is_of_batch) == (other.fault, other.is_of_batch);
        // One bug often shows in several constructs, with the same exits.
        let exits = |it: &Self| {
            it.events.iter().map(|it| (it.block, it.ending, it.pending)).collect::<Vec<_>>()
        };
        is_alike.then(|| {
            2 * overlap(&exits(self), &exits(other)) + overlap(&self.constructs, &other.constructs)
        })
    }
}

/// Whether `part` is `whole` with any number of its items taken out.
fn is_subsequence<T: PartialEq>(part: &[T], whole: &[T]) -> bool {
    let mut rest = whole.iter();
    part.iter().all(|wanted| rest.any(|item| item == wanted))
}

/// The percentage of the items of both lists that are in the other list too.
fn overlap<T: PartialEq>(one: &[T], other: &[T]) -> usize {
    let shared = |from: &[T], with: &[T]| from.iter().filter(|item| with.contains(item)).count();
    (100 * (shared(one, other) + shared(other, one)))
        .checked_div(one.len() + other.len())
        .unwrap_or(100)
}
