//! Steps laid out at their offsets, and rule 1: what is named must be where an instruction begins.

use super::step::{BRANCHES, CASE, DONE, ENTRY_POINT, FLAGS, LINK_SHIFT, MAX_STEPS, ON_PATH};
use super::step::{REACHED, Step, UNUSUAL};
use crate::entry::Entry;
use crate::entry::field::Field;
use crate::error::code::{CodeCause, CodeError, Position};

/// Code under verification. All that is known about an instruction is kept in its step.
///
/// Indices are always in range. They are compared with the length all the same, so that the
/// optimiser can see that nothing panics.
pub(crate) struct Code<'a> {
    pub steps: &'a mut [Step],
    pub len: u32,
    /// The greatest depth at which an instruction begins.
    pub deepest: u32,
    /// How many steps have not been reached, and how many are entry points.
    pub unreached: usize,
    pub(super) entry_points: usize,
    /// Whether some instruction's handler begins no later than it does, as a cycle needs.
    pub(super) may_cycle: bool,
}

/// A row as indices of steps.
#[derive(Clone, Copy)]
pub(crate) struct Located {
    pub start: usize,
    pub end: usize,
    pub target: usize,
}

impl<'a> Code<'a> {
    /// Turns lengths into offsets. On an error the steps are left as they were.
    pub const fn new(steps: &'a mut [Step]) -> Result<Self, CodeError> {
        let count = steps.len();
        let (mut index, mut offset, mut entry_points) = (0, 0, 0);
        let mut cause = CodeCause::NoCode;
        while index < count {
            let (len, state) = (steps[index].place, steps[index].state);
            if state & UNUSUAL != 0 || len == 0 {
                if let Err(found) = check_unusual(steps, index) {
                    cause = found;
                    break;
                }
            }
            let cases = (state >> LINK_SHIFT) as usize;
            if len > !offset || (index + cases) as u64 >= MAX_STEPS as u64 {
                cause = CodeCause::TooLong;
                break;
            }
            entry_points += (state & ENTRY_POINT != 0) as usize;
            let last = index + cases;
            steps[index].state = state & FLAGS;
            steps[index].place = offset;
            index += 1;
            while index <= last && index < count {
                steps[index].place = offset;
                index += 1;
            }
            offset += len;
        }
        if index < count || count == 0 {
            if let Some((placed, _)) = steps.split_at_mut_checked(index) {
                restore(placed, offset);
            }
            return Err(cause.at(offset));
        }
        Ok(Self {
            steps,
            len: offset,
            deepest: 0,
            unreached: count,
            entry_points,
            may_cycle: false,
        })
    }

    /// Gives the steps back as they came.
    pub const fn restore(self) {
        restore(self.steps, self.len);
    }

    pub const fn locate(&self, row: &Entry, near: usize) -> Result<Located, CodeError> {
        macro_rules! find {
            ($field:ident, $offset:expr, $near:expr) => {
                match find(self.steps, self.len, $offset, $near) {
                    Ok(index) => index,
                    Err(position) => {
                        return Err(CodeCause::Misplaced(Field::$field, position, *row).at($offset))
                    }
                }
            };
        }
        let start = find!(Start, row.start, near);
        let end = if row.end == self.len { self.steps.len() } else { find!(End, row.end, start) };
        Ok(Located { start, end, target: find!(Target, row.target, start) })
    }

    /// Rule 1 for the branches that control never comes to. The others are checked as it does.
    pub const fn check_dead_branches(&self) -> Result<(), CodeError> {
        let count = if self.unreached > 0 { self.steps.len() } else { 0 };
        let mut index = 0;
        while index < count {
            let step = &self.steps[index];
            if step.state & (BRANCHES | REACHED) == BRANCHES {
                if let Err(position) = find(self.steps, self.len, step.target, index) {
                    return Err(
                        CodeCause::BadBranch { target: step.target, position }.at(step.place)
                    );
                }
            }
            index += 1;
        }
        Ok(())
    }
}

/// The index of the instruction that begins at `offset`. It is found soonest if close to `near`.
pub(crate) const fn find(
    steps: &[Step],
    code_len: u32,
    offset: u32,
    near: usize,
) -> Result<usize, Position> {
    if offset >= code_len {
        return Err(Position::Outside { code_len });
    }
    let count = steps.len();
    if near >= count {
        return Err(Position::Outside { code_len });
    }
    // The answer is the first step that does not begin before `offset`. It is in `low..=high`.
    // Were every length 1 it would be at `guess`, which as a rule bounds the search.
    let guess = near as i64 + offset as i64 - steps[near].place as i64;
    let (mut low, mut high) = if guess > near as i64 { (near, count) } else { (0, near) };
    if guess >= 0 && (guess as u64) < count as u64 && (guess as usize) < count {
        let (guess, step) = (guess as usize, &steps[guess as usize]);
        if step.place == offset && step.state & CASE == 0 {
            return Ok(guess);
        } else if step.place < offset {
            low = guess;
        } else {
            high = guess;
        }
    }
    // Which half it is in cannot be predicted, so this does not branch on it.
    let mut window = high - low;
    while window > 1 && low + window / 2 < count {
        let middle = low + window / 2;
        low = if steps[middle].place < offset { middle } else { low };
        window -= window / 2;
    }
    let start = if low < count { steps[low].place } else { 0 };
    let end = if low + 1 < count { steps[low + 1].place } else { code_len };
    if start == offset {
        Ok(low)
    } else if end == offset {
        Ok(low + 1)
    } else {
        Err(Position::Inside { start, end })
    }
}

/// Checks the instruction at `index`, with its cases.
const fn check_unusual(steps: &[Step], index: usize) -> Result<(), CodeCause> {
    let Some((_, [instruction, after @ ..])) = steps.split_at_checked(index) else { return Ok(()) };
    if let Some(cause) = instruction.own_cause() {
        return Err(cause);
    } else if instruction.state & CASE != 0 {
        return Err(CodeCause::StrayCase);
    }
    let mut given = 0;
    while given < after.len() && after[given].state & CASE != 0 {
        if let Some(cause) = after[given].own_cause() {
            return Err(cause);
        }
        given += 1;
    }
    match instruction.cases() {
        declared if declared as u64 == given as u64 => Ok(()),
        declared => Err(CodeCause::CaseCount { declared, given: given as u32 }),
    }
}

const fn restore(mut steps: &mut [Step], mut end: u32) {
    let mut cases = 0;
    while let [rest @ .., step] = steps {
        step.state &= FLAGS & !(REACHED | ON_PATH | DONE);
        if step.state & ENTRY_POINT == 0 {
            step.depth = 0;
        }
        if step.state & CASE != 0 {
            step.place = 0;
            cases += 1;
        } else {
            step.state |= cases << LINK_SHIFT;
            (step.place, end, cases) = (end - step.place, step.place, 0);
        }
        steps = rest;
    }
}
