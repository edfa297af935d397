//! What `flow/` asks about the steps that the verifier has laid out and followed.
//!
//! The verifier itself tests the bits, since rustc counts each call in const evaluation.

use core::iter;

use super::state::Code;
use super::step::{BRANCHES, CASE, ENTRY_POINT, HANDLER, NEVER_RAISES, REACHED, STOPS, Step};
use super::work_list::Replay;

impl Step {
    pub(crate) fn is_case(&self) -> bool {
        self.flags & CASE != 0
    }

    pub(crate) fn case_count(&self) -> usize {
        self.cases.get() as usize
    }

    pub(crate) fn is_entry_point(&self) -> bool {
        self.flags & ENTRY_POINT != 0
    }

    pub(crate) fn falls_through(&self) -> bool {
        self.flags & STOPS == 0
    }

    /// The target of this step's own branch. Each case of a switch is a step with a branch.
    pub(crate) fn branch_target(&self) -> Option<u32> {
        (self.flags & BRANCHES != 0).then_some(self.target)
    }

    pub(crate) fn has_successor(&self) -> bool {
        self.falls_through() || self.branch_target().is_some() || self.case_count() > 0
    }

    /// A throw has no successor either, but may raise.
    pub(crate) fn is_return(&self) -> bool {
        !self.has_successor() && self.flags & NEVER_RAISES != 0
    }

    pub(crate) fn is_reached(&self) -> bool {
        self.marks & REACHED != 0
    }

    pub(crate) fn starts_handler(&self) -> bool {
        self.marks & HANDLER != 0
    }
}

impl Code<'_> {
    /// The indices of the reachable instructions, in the order in which execution first reached them.
    pub fn reached_in_order(&self) -> impl Iterator<Item = usize> {
        let mut replay = Replay::START;
        iter::from_fn(move || self.next_reached(&mut replay, REACHED))
    }
}
