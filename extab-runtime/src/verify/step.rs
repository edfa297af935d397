//! One instruction, as the verifier sees it.

use core::fmt;

use crate::error::code::CodeCause;

/// Describes one instruction to the verifier: its length, what it pops and pushes, and where
/// execution may go next. Lengths and offsets are in the same unit as the table's.
///
/// ```
/// # use extab_runtime::Step;
/// # let target = 0;
/// let push = Step::new(2, 0, 1).never_raises();
/// let divide = Step::new(1, 2, 1);
/// let jump = Step::new(2, 0, 0).branch(target, 0, 0).stop().never_raises();
/// let jump_if_zero = Step::new(2, 1, 0).branch(target, 1, 0).never_raises();
/// let ret = Step::new(1, 1, 0).stop().never_raises();
/// ```
///
/// To check your own compiler, it is enough to give an instruction's net effect as pops or as pushes.
/// To admit code that you do not trust, pop every value that the instruction needs, and push back
/// those that it only reads. The manual's page "Describe your VM" has an example, and the steps of
/// several designs of VM.
///
/// A step takes 40 bytes, or 32 on a 16-bit target. That includes the verifier's working space.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Step {
    /// Where it ends. A step on its own begins at 0, and in a `Code` where the one before ends.
    pub(crate) end: u32,
    pub(super) effect: Effect,
    pub(super) target: u32,
    pub(super) branch_effect: Effect,
    /// The depth at which it begins, if it is an entry point or has been reached.
    pub(crate) depth: u32,
    pub(super) receives: u32,
    pub(crate) cases: U24,
    pub(crate) flags: u8,
    /// The step that the verifier goes to next: on its work list, or on a walk.
    pub(super) link: U24,
    pub(super) marks: u8,
}

/// A 16-bit target has no room for a deeper stack, and narrow counts leave room for more steps.
#[cfg(target_pointer_width = "16")]
type Count = u16;
#[cfg(not(target_pointer_width = "16"))]
type Count = u32;

/// What an instruction does to the stack on the way to one successor.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Effect {
    pub pops: Count,
    pub pushes: Count,
}

// Flags are what the step's author says.
pub(super) const NEVER_RAISES: u8 = 1;
pub(super) const STOPS: u8 = 2;
pub(super) const ENTRY_POINT: u8 = 4;
pub(super) const BRANCHES: u8 = 8;
pub(crate) const CASE: u8 = 16;
const INVALID: u8 = 32;
const SECOND_BRANCH: u8 = 64;
pub(super) const ALWAYS_RAISES: u8 = 128;

// Marks are what the verifier finds.
pub(super) const REACHED: u8 = 1;
/// A handler begins here.
pub(super) const HANDLER: u8 = 2;
/// Execution first reached this by a raise.
pub(super) const FROM_RAISE: u8 = 4;
/// A row takes its depth from here.
pub(super) const GIVES_DEPTH: u8 = 8;
/// It is covered by a row, of rows that do not overlap.
pub(super) const COVERED: u8 = 16;
/// A walk of rule 5 has passed this step.
pub(super) const WALKED: u8 = 32;
/// That walk has found that this step leads to no cycle.
pub(super) const CLEARED: u8 = 64;
/// Dead code branches here.
pub(super) const DEAD_TARGET: u8 = 128;

pub(crate) const MAX_STEPS: u32 = (1 << 24) - 1;
/// A depth must fit the answer, and be below a count that was cut to fit a step.
pub(super) const MAX_DEPTH: u64 = Count::MAX as u64 - (Count::BITS < u32::BITS) as u64;

/// An index or a count of steps, in three bytes. rust-analyzer cannot match on an array of three.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct U24(u8, u8, u8);

impl U24 {
    pub(super) const ZERO: Self = Self(0, 0, 0);
    /// No step has this index.
    pub(super) const NONE: Self = Self::new(MAX_STEPS);

    #[inline]
    pub(super) const fn new(number: u32) -> Self {
        Self(number as u8, (number >> 8) as u8, (number >> 16) as u8)
    }

    #[inline]
    pub const fn get(self) -> u32 {
        self.0 as u32 | (self.1 as u32) << 8 | (self.2 as u32) << 16
    }
}

#[cfg(target_pointer_width = "16")]
const fn narrow(count: u32) -> Count {
    if count > Count::MAX as u32 { Count::MAX } else { count as Count }
}

// Const evaluation pays for each field that is copied, so these methods change `self` in place.
impl Step {
    /// Describes an instruction of length `len` that pops `pops` values, pushes `pushes` values, and
    /// falls through to the next instruction. It may raise.
    ///
    /// `len` must be at least 1, so leave labels and other pseudo-instructions out of the steps.
    #[inline]
    #[must_use]
    pub const fn new(len: u32, pops: u32, pushes: u32) -> Self {
        #[cfg(target_pointer_width = "16")]
        let (pops, pushes) = (narrow(pops), narrow(pushes));
        Self {
            end: len,
            effect: Effect { pops, pushes },
            target: 0,
            branch_effect: Effect { pops: 0, pushes: 0 },
            depth: 0,
            receives: 1,
            cases: U24::ZERO,
            flags: 0,
            link: U24::NONE,
            marks: 0,
        }
    }

    /// Describes code that is not an instruction, so that verification fails there. Its length is 1.
    #[inline]
    #[must_use]
    pub const fn invalid() -> Self {
        Self { flags: INVALID, ..Self::new(1, 0, 0) }
    }

    /// Says that the instruction may jump to the absolute offset `target`. On that path, `pops` and
    /// `pushes` apply *in place of* the counts that were given to `new`.
    ///
    /// A step has one branch, and a second is an error. For more, use [`switch`](Self::switch).
    #[inline]
    #[must_use]
    pub const fn branch(mut self, target: u32, pops: u32, pushes: u32) -> Self {
        #[cfg(target_pointer_width = "16")]
        let (pops, pushes) = (narrow(pops), narrow(pushes));
        self.flags |= if self.flags & BRANCHES == 0 { BRANCHES } else { SECOND_BRANCH };
        self.target = target;
        self.branch_effect = Effect { pops, pushes };
        self
    }

    /// Says that the instruction may jump to `count` further targets. Exactly that many
    /// [`case`](Self::case)s must follow this step. In the macros, a second function gives them.
    ///
    /// ```
    /// # use extab_runtime::{Step, Table};
    /// let mut steps = [
    ///     Step::new(1, 0, 1),
    ///     Step::new(3, 1, 0).switch(2).stop(),
    ///     Step::case(4, 1, 0),
    ///     Step::case(5, 1, 0),
    ///     Step::new(1, 0, 0).stop(),
    ///     Step::new(1, 0, 0).stop(),
    /// ];
    /// assert_eq!(Table::default().verify_in(&mut steps), Ok(1));
    /// ```
    #[inline]
    #[must_use]
    pub const fn switch(mut self, count: u32) -> Self {
        match self.cases {
            U24::ZERO => self.cases = U24::new(if count < MAX_STEPS { count } else { MAX_STEPS }),
            _ => self.flags |= SECOND_BRANCH,
        }
        self
    }

    /// Describes one target of a [`switch`](Self::switch), with what is popped and pushed on that
    /// path. A case is part of the instruction before it, so its length is 0.
    #[inline]
    #[must_use]
    pub const fn case(target: u32, pops: u32, pushes: u32) -> Self {
        Self { flags: CASE, ..Self::new(0, 0, 0) }.branch(target, pops, pushes)
    }

    /// Says that the instruction never falls through, as a return or an unconditional jump does not.
    #[inline]
    #[must_use]
    pub const fn stop(mut self) -> Self {
        self.flags |= STOPS;
        self
    }

    /// Says that the instruction cannot raise, so it may pop values that its handler keeps, or start a
    /// handler that lies inside its own range. With `stop`, this tells a return from a throw.
    #[inline]
    #[must_use]
    pub const fn never_raises(mut self) -> Self {
        self.flags |= NEVER_RAISES;
        self
    }

    /// Says that the instruction always raises, as a re-raise does. This implies [`stop`](Self::stop),
    /// and is an error together with [`never_raises`](Self::never_raises) or a branch.
    ///
    /// Verification then refuses a handler that always leads back to itself through such
    /// instructions. A correct source program can do that, as `loop { try { throw } catch {} }` does.
    /// So a compiler uses this only for its re-raise, and uses `stop` for its `throw`.
    #[inline]
    #[must_use]
    pub const fn always_raises(mut self) -> Self {
        self.flags |= ALWAYS_RAISES | STOPS;
        self
    }

    /// Says that a handler that starts here is given `count` values in place of the one exception, so
    /// that its stack depth is `depth + lasti + count`. If no handler starts here, this has no effect.
    ///
    /// ```
    /// # use extab_runtime::{Step, Table};
    /// // A VM with registers, and no stack.
    /// let call = Step::new(1, 0, 0).receives(0);
    /// let table = Table::from_bytes(&[0x80, 1, 1, 0])?; // 0..1 => 1
    /// assert_eq!(table.verify_in(&mut [call, call.stop()]), Ok(0));
    /// # Ok::<(), extab_runtime::Error>(())
    /// ```
    #[inline]
    #[must_use]
    pub const fn receives(mut self, count: u32) -> Self {
        self.receives = count;
        self
    }

    /// Says that a function starts here, with `depth` values on its stack. Two kinds of function need
    /// this:
    ///
    /// - **A function whose arguments are on the operand stack,** even at offset 0. Count every value
    ///   that its frame starts with, including the callee or the receiver if your VM keeps it there.
    ///   Without this call the stack starts empty, so each inferred handler depth is too small and a
    ///   raise discards arguments. That is reported only if some instruction underflows.
    /// - **A function that does not start at offset 0.** Verification does not follow calls, so without
    ///   this call the function is dead code.
    ///
    /// ```
    /// # use extab_runtime::{Step, Table};
    /// // fn add(a, b) { a + b }
    /// let (add, ret) = (Step::new(1, 2, 1), Step::new(1, 1, 0).stop());
    /// assert_eq!(Table::default().verify_in(&mut [add.entry_point(2), ret]), Ok(2));
    /// assert!(Table::default().verify_in(&mut [add, ret]).is_err());
    /// ```
    #[inline]
    #[must_use]
    pub const fn entry_point(mut self, depth: u32) -> Self {
        self.flags |= ENTRY_POINT;
        self.depth = depth;
        self
    }

    /// Returns the instruction's length, so that a decoding loop can find the next instruction.
    #[inline]
    #[must_use]
    #[allow(clippy::len_without_is_empty, reason = "no instruction is empty")]
    pub const fn len(&self) -> u32 {
        self.end
    }

    /// Whether it is a plain instruction, which needs no `check`.
    #[inline]
    pub(crate) const fn is_usual(&self) -> bool {
        self.flags & (CASE | INVALID | SECOND_BRANCH | ALWAYS_RAISES) == 0
            && self.end > 0
            && matches!(self.cases, U24::ZERO)
    }

    /// What is wrong with the step on its own.
    pub(crate) const fn check(&self) -> Result<(), CodeCause> {
        if self.flags & INVALID != 0 {
            Err(CodeCause::Invalid)
        } else if self.flags & SECOND_BRANCH != 0 {
            Err(CodeCause::SecondBranch)
        } else if self.flags & CASE != 0 {
            let is_bare =
                self.flags == CASE | BRANCHES && self.cases.get() == 0 && self.receives == 1;
            if is_bare { Ok(()) } else { Err(CodeCause::StrayCase) }
        } else if self.end == 0 {
            Err(CodeCause::ZeroLength)
        } else if self.flags & ALWAYS_RAISES != 0
            && (self.flags & (NEVER_RAISES | BRANCHES) != 0 || self.cases.get() > 0)
        {
            Err(CodeCause::Contradiction)
        } else if self.cases.get() == MAX_STEPS {
            Err(CodeCause::TooManyCases)
        } else {
            Ok(())
        }
    }
}

/// Prints the calls that would make this step.
impl fmt::Debug for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let has = |flag| self.flags & flag != 0;
        let branch = (self.target, self.branch_effect.pops, self.branch_effect.pushes);
        if has(INVALID) {
            return f.write_str("Step::invalid()");
        } else if has(CASE) {
            return write!(f, "Step::case{branch:?}");
        }
        write!(f, "Step::new{:?}", (self.end, self.effect.pops, self.effect.pushes))?;
        [
            (has(BRANCHES), format_args!(".branch{branch:?}")),
            (self.cases.get() > 0, format_args!(".switch({})", self.cases.get())),
            (has(STOPS) && !has(ALWAYS_RAISES), format_args!(".stop()")),
            (has(ALWAYS_RAISES), format_args!(".always_raises()")),
            (has(NEVER_RAISES), format_args!(".never_raises()")),
            (self.receives != 1, format_args!(".receives({})", self.receives)),
            (has(ENTRY_POINT), format_args!(".entry_point({})", self.depth)),
        ]
        .into_iter()
        .try_for_each(|(given, call)| if given { f.write_fmt(call) } else { Ok(()) })
    }
}
