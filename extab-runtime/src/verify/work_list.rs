//! The list of instructions from which to follow the code, which runs through the steps' links.
//!
//! It is a ring that starts at step 0. It holds each instruction that execution first reached other
//! than by falling through. Nothing leaves the list, so afterwards it also records the order in which
//! the code was reached, and from which handler.

use super::state::Code;
use super::step::{CASE, REACHED, Step, U24};

/// A place in a pass over the code in the order in which execution first reached it.
pub(super) struct Replay {
    /// An instruction on the list, and the next to look at of those that it falls through to.
    listed: usize,
    next: usize,
}

impl Replay {
    pub const START: Self = Self { listed: 0, next: 0 };
}

impl Code<'_> {
    /// The next instruction that has `mark`, of those that have been reached.
    pub(super) const fn next_reached(&self, replay: &mut Replay, mark: u8) -> Option<usize> {
        let count = self.steps.len();
        while replay.listed < count {
            let index = replay.next;
            replay.next += 1;
            let is_fallen_into = index < count
                && matches!(self.steps[index].link, U24::NONE)
                && (self.steps[index].marks & REACHED != 0 || self.steps[index].flags & CASE != 0);
            if index != replay.listed && !is_fallen_into {
                let listed = self.steps[replay.listed].link.get() as usize;
                debug_assert!(
                    listed < count || self.steps[0].marks & REACHED == 0,
                    "the work list leads past the steps"
                );
                *replay = Replay { listed: if listed == 0 { count } else { listed }, next: listed };
            } else if self.steps[index].marks & mark != 0 {
                return Some(index);
            }
        }
        None
    }
}

/// Puts the instruction at `index` on the list, just after the one at `listed`.
#[inline(always)]
pub(super) const fn add_after(steps: &mut [Step], count: usize, listed: usize, index: usize) {
    if listed < count && index < count {
        steps[index].link = steps[listed].link;
        steps[listed].link = U24::new(index as u32);
    } else {
        impossible!("an index on the work list is past the steps");
    }
}
