//! One instruction, as the verifier sees it.

use core::fmt;

use crate::error::code::CodeCause;

/// What one instruction does to control and to the stack, for [`Table::verify_in`] and the
/// macros' `verify` and `step` options. Lengths and offsets are in the table's unit.
///
/// ```
/// # use extab_runtime::Step;
/// # let target = 0;
/// let push = Step::new(2, 0, 1).never_raises();
/// let divide = Step::new(1, 2, 1);
/// let jump = Step::new(2, 0, 0).branch(target, 0, 0).stop().never_raises();
/// let jump_if_zero = Step::new(2, 1, 0).branch(target, 1, 0).never_raises();
/// let throw = Step::new(1, 1, 0).stop();
/// ```
///
/// `pops` counts the values that the instruction may take or overwrite, so a negation pops one
/// and pushes one. A step takes 32 bytes, which include the verifier's working space.
///
/// [`Table::verify_in`]: crate::Table::verify_in
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Step {
    /// The length. While a `Code` holds the step, its offset.
    pub(crate) place: u32,
    pub(crate) pops: u32,
    pub(super) pushes: u32,
    pub(super) target: u32,
    pub(super) branch_pops: u32,
    pub(super) branch_pushes: u32,
    /// The depth at which it begins, if it is an entry point or has been reached.
    pub(crate) depth: u32,
    /// The flags below, and above them the number of cases. While a `Code` holds the step, that
    /// number gives way to a link: 1 more than the index of another step or of a row, or 0.
    pub(crate) state: u32,
}

pub(super) const NEVER_RAISES: u32 = 1;
pub(crate) const STOPS: u32 = 2;
pub(crate) const ENTRY_POINT: u32 = 4;
pub(super) const BRANCHES: u32 = 8;
pub(crate) const CASE: u32 = 16;
const INVALID: u32 = 32;
const SECOND_BRANCH: u32 = 64;
pub(crate) const REACHED: u32 = 128;
/// Steps with these flags are refused before the search for cycles, which uses them again.
pub(super) const ON_PATH: u32 = INVALID;
pub(super) const DONE: u32 = SECOND_BRANCH;

/// Steps without any of these need no second look.
pub(crate) const UNUSUAL: u32 = !FLAGS | CASE | INVALID | SECOND_BRANCH;
pub(crate) const FLAGS: u32 = (1 << LINK_SHIFT) - 1;
pub(crate) const LINK_SHIFT: u32 = 8;
pub(crate) const MAX_STEPS: u32 = u32::MAX >> LINK_SHIFT;

// Const evaluation pays for each field that is copied, so these methods change `self` in place.
impl Step {
    /// An instruction of length `len` that pops and then pushes so many values, and goes on to
    /// the next. It may raise.
    #[inline]
    #[must_use]
    pub const fn new(len: u32, pops: u32, pushes: u32) -> Self {
        Self {
            place: len,
            pops,
            pushes,
            target: 0,
            branch_pops: 0,
            branch_pushes: 0,
            depth: 0,
            state: 0,
        }
    }

    /// No instruction of this VM: an error at this offset. Its length is 1.
    #[inline]
    #[must_use]
    pub const fn invalid() -> Self {
        Self { state: INVALID, ..Self::new(1, 0, 0) }
    }

    /// It may go to `target` instead, with this effect *in place of* the one given to `new`.
    ///
    /// A step has one branch, and a second is an error. For more, use [`switch`](Self::switch).
    #[inline]
    #[must_use]
    pub const fn branch(mut self, target: u32, pops: u32, pushes: u32) -> Self {
        self.state |= if self.state & BRANCHES == 0 { BRANCHES } else { SECOND_BRANCH };
        self.target = target;
        self.branch_pops = pops;
        self.branch_pushes = pushes;
        self
    }

    /// It may go to `count` further targets. Exactly that many [`case`](Self::case)s must follow
    /// this step. In the macros, a second function gives them.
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
        self.state |= match self.cases() {
            0 if count < MAX_STEPS => count << LINK_SHIFT,
            0 => MAX_STEPS << LINK_SHIFT,
            _ => SECOND_BRANCH,
        };
        self
    }

    /// One target of a [`switch`](Self::switch), with the effect of going there. It is part of the
    /// instruction before it, so its length is 0.
    #[inline]
    #[must_use]
    pub const fn case(target: u32, pops: u32, pushes: u32) -> Self {
        Self { state: CASE, ..Self::new(0, 0, 0) }.branch(target, pops, pushes)
    }

    /// It never goes on to the next instruction: a return, a throw, a plain jump.
    #[inline]
    #[must_use]
    pub const fn stop(mut self) -> Self {
        self.state |= STOPS;
        self
    }

    /// It cannot raise, so it may pop what its handler keeps, and may begin a handler that is
    /// inside its own range.
    #[inline]
    #[must_use]
    pub const fn never_raises(mut self) -> Self {
        self.state |= NEVER_RAISES;
        self
    }

    /// A function begins here, with `depth` values on its stack.
    #[inline]
    #[must_use]
    pub const fn entry_point(mut self, depth: u32) -> Self {
        self.state |= ENTRY_POINT;
        self.depth = depth;
        self
    }

    /// How far the next instruction is from this one, for a loop that decodes.
    #[inline]
    #[must_use]
    #[allow(clippy::len_without_is_empty, reason = "no instruction is empty")]
    pub const fn len(&self) -> u32 {
        self.place
    }

    pub(crate) const fn cases(&self) -> u32 {
        self.state >> LINK_SHIFT
    }

    /// What is wrong with the step on its own.
    #[inline]
    pub(crate) const fn own_cause(&self) -> Option<CodeCause> {
        if self.state & INVALID != 0 {
            Some(CodeCause::Invalid)
        } else if self.state & SECOND_BRANCH != 0 {
            Some(CodeCause::SecondBranch)
        } else if self.state & CASE != 0 {
            if self.state == CASE | BRANCHES { None } else { Some(CodeCause::StrayCase) }
        } else if self.place == 0 {
            Some(CodeCause::ZeroLength)
        } else if self.cases() == MAX_STEPS {
            Some(CodeCause::TooManyCases)
        } else {
            None
        }
    }
}

/// Prints the calls that make the step.
impl fmt::Debug for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let has = |flag| self.state & flag != 0;
        let branch = (self.target, self.branch_pops, self.branch_pushes);
        if has(INVALID) {
            return f.write_str("Step::invalid()");
        } else if has(CASE) {
            return write!(f, "Step::case{branch:?}");
        }
        write!(f, "Step::new{:?}", (self.place, self.pops, self.pushes))?;
        [
            (has(BRANCHES), format_args!(".branch{branch:?}")),
            (self.cases() > 0, format_args!(".switch({})", self.cases())),
            (has(STOPS), format_args!(".stop()")),
            (has(NEVER_RAISES), format_args!(".never_raises()")),
            (has(ENTRY_POINT), format_args!(".entry_point({})", self.depth)),
        ]
        .into_iter()
        .try_for_each(|(given, call)| if given { f.write_fmt(call) } else { Ok(()) })
    }
}
