//! A case that has run wrongly.

use std::iter;
use std::sync::Arc;

use crate::cases::case::Case;
use crate::report::outcome::{End, Fault, Outcome};

/// A case that ran wrongly. Print it to see the program, and where its output first differs.
#[derive(Clone, Debug)]
pub struct Failure {
    case: Case,
    outcome: Arc<Outcome>,
    /// How many statements the case had before it was shrunk, if it has been.
    pub(super) first_size: Option<usize>,
}

impl Failure {
    /// Returns the case.
    #[must_use]
    pub fn case(&self) -> &Case {
        &self.case
    }

    /// Returns what the VM printed. This is empty after a panic. If a command printed too much, this
    /// has the first 64 KiB.
    #[must_use]
    pub fn output(&self) -> &str {
        &self.outcome.output
    }

    /// Returns what the command wrote to standard error, or the message and the place of the panic. Of
    /// more than 64 KiB, only the start and the end are kept.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.outcome.message
    }

    /// Returns whether the command was stopped at the time limit.
    #[must_use]
    pub fn timed_out(&self) -> bool {
        self.fault() == Fault::TimeOut
    }

    /// Returns `None` if the case has run correctly.
    pub(crate) fn of(case: &Case, outcome: Outcome) -> Option<Self> {
        let passed = outcome.end.fault().is_none()
            && outcome.output.split_whitespace().eq(case.expected_words());
        (!passed).then(|| Self { case: case.clone(), outcome: Arc::new(outcome), first_size: None })
    }

    pub(crate) fn shrunk_from(self, larger: &Self) -> Self {
        let size = || larger.case.program().statements().skip(1).count();
        Self { first_size: Some(larger.first_size.unwrap_or_else(size)), ..self }
    }

    pub(crate) fn end(&self) -> End {
        self.outcome.end
    }

    pub(crate) fn fault(&self) -> Fault {
        self.outcome.end.fault().unwrap_or(Fault::WrongOutput)
    }

    /// How many numbers were printed before the output went wrong.
    pub(crate) fn right_numbers(&self) -> usize {
        let pairs = iter::zip(self.case.expected_words(), self.output().split_whitespace());
        pairs.take_while(|(expected, printed)| expected == printed).count()
    }
}
