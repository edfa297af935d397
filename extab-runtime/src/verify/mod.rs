//! Checking a table against the code that it protects: the one engine, and a table's way into it.

#![allow(clippy::unnecessary_cast, reason = "a `Count` is narrower on some targets")]

pub(crate) mod boundaries;
pub(crate) mod dead_code;
mod handler_cycles;
mod kept_values;
pub(crate) mod layout;
pub(crate) mod overlaps;
mod paths;
mod root_cause;
pub(crate) mod rows;
mod stack_depths;
pub(crate) mod step;
pub(crate) mod work_list;

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use layout::Code;
use rows::Rows;
use step::Step;

use crate::error::Error;
use crate::format::validate::validate;
use crate::table::Table;

impl Code<'_> {
    /// All five rules. Returns the stack size.
    pub const fn verify<const PACKED: bool>(
        &mut self,
        rows: &mut Rows<'_, PACKED>,
    ) -> Result<usize, Error> {
        let followed = self.follow(rows);
        self.conclude(rows, followed)
    }

    /// The rest of `verify`, once control has been followed as far as it could be.
    pub const fn conclude<const PACKED: bool>(
        &mut self,
        rows: &mut Rows<'_, PACKED>,
        followed: Result<(), Error>,
    ) -> Result<usize, Error> {
        let mut outcome = followed;
        if let Err(error) = &mut outcome {
            self.prefer_fall_into_handler(rows, error);
            self.describe_paths(rows, error);
        }
        // Pieces that are not whole rows have yet to be checked against rule 1.
        if outcome.is_err() || self.keeps_values || rows.has_own_pieces() {
            if let Err(mut error) = self.check_kept_values(rows) {
                match &outcome {
                    Err(followed) if !self.prefers_kept_values(followed, &error) => {}
                    _ => {
                        self.describe_paths(rows, &mut error);
                        return Err(error);
                    }
                }
            }
        }
        check!(outcome);
        if let Err(error) = self.check_dead_branches() {
            return Err(Error::in_code(error));
        }
        check!(self.check_pending(rows));
        check!(self.check_cycles(rows));
        Ok(self.stack_size as usize)
    }
}

impl Table<'_> {
    /// Checks the table against its code, and returns the stack size that the code needs. `steps`
    /// are the code's instructions in order, from offset 0. Needs the feature `alloc`.
    ///
    /// ```
    /// # use extab_runtime::{Step, Table};
    /// let (push, divide, ret) = (Step::new(1, 0, 1), Step::new(1, 2, 1), Step::new(1, 1, 0).stop());
    /// let table = Table::from_bytes(&[0x82, 1, 4, 0])?; // 2..3 => 4 [0]
    /// assert_eq!(table.verify([push, push, divide, ret, ret]), Ok(2));
    /// # Ok::<(), extab_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`verify_in`](Self::verify_in), which has the rules.
    #[cfg(feature = "alloc")]
    pub fn verify(&self, steps: impl IntoIterator<Item = Step>) -> Result<usize, Error> {
        self.verify_steps(&mut collect(steps), false)
    }

    /// `verify`, with no allocator. It works inside `steps`, and leaves them as they were.
    ///
    /// Control starts at offset 0 with an empty stack (unless that step is an entry point), at each
    /// entry point, and at each entry's target with `depth + lasti + 1` values, or with what
    /// that step [`receives`](Step::receives) in place of the 1. The answer is the greatest depth
    /// at which an instruction begins. It takes O(n log n) time at worst, does not recurse, and does
    /// not panic, whatever the numbers.
    ///
    /// # Errors
    ///
    /// What [`from_bytes`](Self::from_bytes) would refuse; no steps, an invalid one, or 2^24 or
    /// more; or a breach of one of these rules, with its [`offset`](Error::offset).
    ///
    /// 1. Every start, end and target, of entries and of branches, is where an instruction begins.
    ///    An end may also be the end of the code. No instruction has length 0.
    /// 2. All ways to an instruction arrive with the same depth.
    /// 3. No instruction pops more than there is, and control never runs off the end of the code.
    /// 4. An instruction that may raise leaves its handler's values alone: its depth, less the most
    ///    that it pops, is at least the entry's `depth`.
    /// 5. No handler catches itself. Going from a handler's first instruction to the handler that
    ///    covers it, and so on, never comes back. An instruction that never raises ends the walk.
    ///    Nor does going straight on from a handler, through every instruction that has one way on,
    ///    and from one that [always raises](Step::always_raises) to the handler that covers it.
    ///
    /// Code that control never reaches is held to rule 1 alone. Empty entries are left out.
    pub const fn verify_in(&self, steps: &mut [Step]) -> Result<usize, Error> {
        self.verify_steps(steps, true)
    }

    const fn verify_steps(&self, steps: &mut [Step], restores: bool) -> Result<usize, Error> {
        check!(validate(self.as_bytes(), None));
        let (mut code, laid_out) = Code::lay_out(steps);
        let outcome = match laid_out {
            Ok(()) => code.verify(&mut Rows::packed(*self)),
            Err(error) => Err(Error::in_code(error)),
        };
        if restores {
            code.restore();
        }
        outcome
    }
}

/// Stops at the first step that is sure to be refused, since a decoder may be stuck there.
#[cfg(feature = "alloc")]
pub(crate) fn collect(steps: impl IntoIterator<Item = Step>) -> Vec<Step> {
    let most = usize::try_from(step::MAX_STEPS + 1).unwrap_or(usize::MAX);
    let steps = steps.into_iter().take(most);
    let mut collected = Vec::with_capacity(steps.size_hint().0);
    for step in steps {
        collected.push(step);
        if collected.last().is_some_and(|step| !step.is_usual() && step.check().is_err()) {
            break;
        }
    }
    collected
}
