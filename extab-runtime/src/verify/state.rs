//! The verifier's state, which starts as the steps laid out at their offsets.

use super::step::{CASE, ENTRY_POINT, MAX_STEPS, Step, U24};
use crate::error::code::{CodeCause, CodeError};

/// Code under verification. All that is known about an instruction is kept in its step, and the
/// step's index stands for the instruction.
///
/// Indices are always in range. They are compared with the length all the same, so that the
/// optimiser can see that nothing panics. A debug build asserts it.
pub(crate) struct Code<'a> {
    pub steps: &'a mut [Step],
    pub len: u32,
    /// The greatest depth at which an instruction starts.
    pub stack_size: u32,
    /// How many steps have not been reached.
    pub(super) unreached: usize,
    pub(super) last_entry_point: usize,
    /// The instruction on the work list that is being followed.
    pub(super) current: usize,
    /// The offset of the handler that was followed last.
    pub(super) last_handler: Option<u32>,
    /// Whether some raise goes to a lower offset or stays, and whether one goes higher or stays.
    /// Raises alone make a cycle only if both hold.
    pub(super) raises_back: bool,
    pub(super) raises_forward: bool,
    /// Whether some row has a depth above 0.
    pub(super) keeps_values: bool,
    /// Every flag that some step has.
    pub(super) flags: u8,
}

impl<'a> Code<'a> {
    /// Puts each step after the one before it. On an error the code is the steps before that one.
    pub const fn lay_out(steps: &'a mut [Step]) -> (Self, Result<(), CodeError>) {
        let (count, mut index, mut len, mut cases) = (steps.len(), 0, 0, 0);
        let (mut cause, mut flags, mut last_entry_point) = (CodeCause::NoCode, 0, 0);
        while index < count {
            let step = &steps[index];
            if cases > 0 {
                cases -= 1;
            } else if !step.is_usual() {
                cases = step.cases.get();
                if let Err(found) = check_unusual(steps, index) {
                    cause = found;
                    break;
                }
            }
            if step.end > !len || index as u64 + cases as u64 >= MAX_STEPS as u64 {
                cause = CodeCause::TooLong;
                break;
            }
            if step.flags & ENTRY_POINT != 0 {
                last_entry_point = index;
            }
            flags |= step.flags;
            len += step.end;
            steps[index].end = len;
            index += 1;
        }
        let outcome = if index < count || count == 0 { Err(cause.at(len)) } else { Ok(()) };
        let steps = if index < count { steps.split_at_mut(index).0 } else { steps };
        let code = Self {
            steps,
            len,
            stack_size: 0,
            unreached: index,
            last_entry_point,
            current: 0,
            last_handler: None,
            raises_back: false,
            raises_forward: false,
            keeps_values: false,
            flags,
        };
        (code, outcome)
    }

    /// Gives the steps back as they came.
    pub(super) const fn restore(self) {
        let (mut steps, mut offset) = (self.steps, 0);
        while let [step, rest @ ..] = steps {
            (step.end, offset) = (step.end - offset, step.end);
            (step.link, step.marks) = (U24::NONE, 0);
            if step.flags & ENTRY_POINT == 0 {
                step.depth = 0;
            }
            steps = rest;
        }
    }

    #[inline]
    pub const fn step(&self, index: usize) -> &Step {
        if index < self.steps.len() {
            return &self.steps[index];
        }
        impossible!("an index is past the steps");
        &const { Step::invalid() }
    }

    /// Where the instruction at `index` begins.
    #[inline]
    pub const fn offset(&self, index: usize) -> u32 {
        if index > 0 && index - 1 < self.steps.len() {
            return self.steps[index - 1].end;
        }
        debug_assert!(index == 0, "an index is past the steps");
        0
    }

    /// The instruction that the step before `index` is, or is a case of. `index` is not 0.
    pub const fn before(&self, mut index: usize) -> usize {
        let count = self.steps.len();
        index -= 1;
        while index < count && self.steps[index].flags & CASE != 0 {
            index -= 1;
        }
        debug_assert!(index < count, "no instruction comes before a step");
        index
    }
}

/// Checks the instruction at `index`, with its cases.
const fn check_unusual(steps: &[Step], index: usize) -> Result<(), CodeCause> {
    let count = steps.len();
    let instruction = if index < count {
        &steps[index]
    } else {
        impossible!("an index is past the steps");
        return Ok(());
    };
    check!(instruction.check());
    if instruction.flags & CASE != 0 {
        return Err(CodeCause::StrayCase);
    }
    let mut next = index + 1;
    while next < count && steps[next].flags & CASE != 0 {
        check!(steps[next].check());
        next += 1;
    }
    let given = next - index - 1;
    match instruction.cases.get() {
        declared if declared as u64 == given as u64 => Ok(()),
        declared => Err(CodeCause::CaseCount { declared, given: given as u32 }),
    }
}
