//! The verifier, which checks a table against its code. It is the only code that works out a depth.
//!
//! `Table`, `CatchTable`, the macros and `Flow` each gather rows and hand them to it. A *row* is a
//! handler with its range, whether it came from a table, a `try` or a block. A row whose depth is
//! inferred is *pending* until execution reaches its start. The rows of a packed table are read
//! straight from its bytes, and rows that may overlap go through `overlaps.rs`.
//!
//! | Rule | File |
//! | --- | --- |
//! | 1. Boundaries | `boundaries.rs` |
//! | 2. One depth | `stack_depths.rs` |
//! | 3. No underflow or overrun | `stack_depths.rs` |
//! | 4. Kept values | `kept_values.rs` |
//! | 5. No handler cycles | `handler_cycles.rs` |
//!
//! This code is dense for three reasons. It is const, so it has no iterators and no `?`, and rustc
//! counts every call against a limit. It has no space but its steps, so its lists and sets are the
//! steps' `link` and `marks`. And it cannot panic, so it compares even an index that must be in
//! range, and marks the other branch `impossible!`. Const evaluation runs debug assertions too, so
//! keep calls out of them.
//!
//! # An example
//!
//! Each step has three fields for the verifier: its stack `depth`, a `link` to another step, and some
//! `marks`, which `step.rs` defines. Here is a program with the one row `1..3 => 6 [1]`, and what those
//! fields hold after stages 2, 3, 5 and 6 of the list below it. An empty cell means no change.
//!
//! | Step | 2. The entry point | 3. The handler | 5. Dead branches | 6. Handler cycles |
//! | --- | --- | --- | --- | --- |
//! | 0 `Push` | depth 0, `REACHED`, link 4 | | | |
//! | 1 `Call` | depth 1, `REACHED` | | | `COVERED`, link 6 |
//! | 2 `JumpIfZero(4)` | depth 2, `REACHED` | | | `COVERED`, link 6 |
//! | 3 `Nop` | depth 1, `REACHED` | | | |
//! | 4 `Return` | depth 1, `REACHED`, link 0 | link 6 | `DEAD_TARGET` | |
//! | 5 `Jump(4)` | | | | |
//! | 6 `Nop` | | depth 2, `REACHED`, `HANDLER`, `FROM_RAISE`, link 0 | | |
//! | 7 `Reraise` | | depth 2, `REACHED` | | `WALKED`, `CLEARED` |
//!
//! 1. **Layout** (`state.rs`). A step has no room for both a length and an offset. So this stage
//!    replaces each length with the offset at which the step ends, and `boundaries.rs` can then find
//!    the step at an offset by bisection.
//! 2. **The entry point** (`stack_depths.rs`). The verifier falls through from 0, and gives each step
//!    its depth. The branch at 2 reaches 4 first, so 4 joins the *work list*, which is a circular list
//!    of links: 0 → 4 → 0. When 3 falls into 4, the two depths are compared.
//! 3. **The handler.** The row gives step 6 a depth of 2: one kept value and the exception. The work
//!    list is now 0 → 4 → 6 → 0. Pending rows would be followed next, each once its start is reached.
//! 4. **Kept values** (`kept_values.rs`). Steps 1 and 2 may raise, and each has at least one value left
//!    after its pops. This stage writes nothing.
//! 5. **Dead branches** (`boundaries.rs`). Step 5 was never reached, so its target is checked now.
//! 6. **Handler cycles** (`handler_cycles.rs`). The work list is no longer needed, so each covered
//!    step's link now leads to its handler. A walk starts at the re-raise, finds that no row covers it,
//!    and marks it as free of cycles. Where rows overlap, a walk backs up to try each of them. The stack
//!    size is 2.
//!
//! Nothing ever leaves the work list, so until the last stage it is also the history of the run. After
//! an error, `paths.rs` reads from it the facts for the message's notes, and `root_cause.rs` chooses
//! which of several true errors to report. `flow/blocks.rs` replays it to find which blocks are open.

#![allow(clippy::unnecessary_cast, reason = "a `Count` is narrower on some targets")]

pub(crate) mod boundaries;
pub(crate) mod dead_code;
mod handler_cycles;
mod kept_values;
pub(crate) mod overlaps;
mod paths;
#[cfg(feature = "alloc")]
mod queries;
mod root_cause;
pub(crate) mod rows;
mod stack_depths;
pub(crate) mod state;
pub(crate) mod step;
mod work_list;

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use rows::Rows;
use state::Code;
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

    /// The rest of `verify`, once `follow` has finished or failed.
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
        // After an error, rule 4 may be closer to the mistake. Its pass also checks rule 1 for the
        // pieces that were given apart from their rows.
        let has_given_pieces = !PACKED && !rows.may_overlap();
        if outcome.is_err() || self.keeps_values || has_given_pieces {
            if let Err(mut kept) = self.check_kept_values(rows) {
                let reports_kept = match &outcome {
                    Ok(()) => true,
                    Err(followed) => self.prefers_kept_values(followed, &kept),
                };
                if reports_kept {
                    self.describe_paths(rows, &mut kept);
                    return Err(kept);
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
    /// Checks the table against its code, and returns the stack size that the code needs. `steps` are
    /// the code's [`Step`]s, in order from offset 0. Needs the feature `alloc`.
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
    /// Fails if the code breaks a rule. [`verify_in`](Self::verify_in) lists the rules.
    #[cfg(feature = "alloc")]
    #[cfg_attr(extab_docs, doc(cfg(feature = "alloc")))]
    pub fn verify(&self, steps: impl IntoIterator<Item = Step>) -> Result<usize, Error> {
        self.verify_steps(&mut collect(steps), false)
    }

    /// Does what `verify` does, with no allocator. It uses `steps` as its working space, and restores
    /// them before it returns. It takes O(n log n) time at worst, and never recurses or panics.
    ///
    /// Execution starts at offset 0, at each [entry point](Step::entry_point), and at each handler. The
    /// stack is empty at offset 0, unless that is an entry point. A handler starts with `depth` values,
    /// the offset if `lasti`, and the exception (but see [`Step::receives`]). The result is the
    /// greatest stack depth at which an instruction starts.
    ///
    /// # Errors
    ///
    /// Fails if [`from_bytes`](Self::from_bytes) would refuse the table, if a step is invalid, if
    /// there are no steps or at least 2^24, or if a stack depth does not fit 32 bits (16 bits on a 16-bit
    /// target). It also fails if the code breaks one of these rules:
    ///
    /// 1. **Boundaries.** Every start, end and target is where an instruction starts. An end may also
    ///    be the end of the code. No instruction has length 0.
    /// 2. **One depth.** Every path reaches an instruction with the same stack depth.
    /// 3. **No underflow or overrun.** No instruction pops more than the stack has, and execution
    ///    never runs off the end of the code.
    /// 4. **Kept values.** An instruction that may raise does not pop a value that its handler keeps.
    /// 5. **No handler cycles.** If a handler's first instruction may raise, no chain of such raises
    ///    leads back to it. Nor does a handler run, with no conditional branch, into an
    ///    [`always_raises`](Step::always_raises) whose exception comes back to that handler.
    ///
    /// Unreachable code is checked against rule 1 alone. Empty entries are left out.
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
