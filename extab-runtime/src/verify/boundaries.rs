//! Rule 1: every offset that a row or a branch names is where an instruction starts.

use super::state::Code;
use super::step::{BRANCHES, CASE, DEAD_TARGET, REACHED, Step};
use crate::entry::Entry;
use crate::entry::field::Field;
use crate::error::code::{CodeCause, CodeError, Position};

/// A row as indices of steps.
#[derive(Clone, Copy)]
pub(crate) struct Located {
    pub start: usize,
    pub end: usize,
    pub target: usize,
}

impl Code<'_> {
    #[inline]
    pub const fn find(&self, offset: u32, near: usize) -> Result<usize, Position> {
        find(self.steps, self.len, offset, near)
    }

    /// Rule 1 for a row.
    pub const fn locate(&mut self, row: &Entry, near: usize) -> Result<Located, CodeError> {
        self.keeps_values |= row.depth > 0;
        self.raises_back |= row.target < row.end;
        self.raises_forward |= row.target >= row.start;
        let start = match self.find(row.start, near) {
            Ok(start) => start,
            Err(found) => return Err(CodeCause::Misplaced(Field::Start, found, *row).at(row.start)),
        };
        let end =
            if row.end == self.len { Ok(self.steps.len()) } else { self.find(row.end, start) };
        match (end, self.find(row.target, start)) {
            (Ok(end), Ok(target)) => Ok(Located { start, end, target }),
            (Err(found), _) => Err(CodeCause::Misplaced(Field::End, found, *row).at(row.end)),
            (_, Err(found)) => Err(CodeCause::Misplaced(Field::Target, found, *row).at(row.target)),
        }
    }

    /// Rule 1 for the branches of dead code. The others are checked as they are followed.
    pub(super) const fn check_dead_branches(&mut self) -> Result<(), CodeError> {
        let count = if self.unreached > 0 { self.steps.len() } else { 0 };
        let (mut instruction, mut is_dead, mut index) = (0, false, 0);
        while index < count {
            let Step { flags, marks, target, .. } = self.steps[index];
            if flags & CASE == 0 {
                (instruction, is_dead) = (index, marks & REACHED == 0);
            }
            if is_dead && flags & BRANCHES != 0 {
                match self.find(target, index) {
                    Ok(to) if to < self.steps.len() => self.steps[to].marks |= DEAD_TARGET,
                    Ok(_) => impossible!("`find` returned an index past the steps"),
                    Err(position) => {
                        return Err(
                            CodeCause::BadBranch { target, position }.at(self.offset(instruction))
                        );
                    }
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
    let count = steps.len();
    if offset >= code_len || near >= count {
        debug_assert!(offset >= code_len, "a search starts from an index past the steps");
        return Err(Position::Outside { code_len });
    }
    // The answer is the first step that ends after `offset`. It is in `low..=high`. Were every
    // length 1 it would be at `guess`, which as a rule bounds the search.
    let end = steps[near].end;
    let (mut low, mut high) = if end <= offset { (near + 1, count - 1) } else { (0, near) };
    let guess = near as i64 + 1 + offset as i64 - end as i64;
    if guess > 0 && (guess as u64) < count as u64 && (guess as usize) < count {
        let guess = guess as usize;
        if steps[guess].end <= offset {
            low = guess + 1;
        } else if guess > 0 && steps[guess - 1].end == offset {
            return Ok(guess);
        } else {
            high = guess;
        }
    }
    // Which half it is in cannot be predicted, so this does not branch on it.
    let mut window = high + 1 - low;
    while window > 1 && low + window / 2 - 1 < count {
        let half = window / 2;
        low = if steps[low + half - 1].end <= offset { low + half } else { low };
        window -= half;
    }
    debug_assert!(window == 1 && low < count, "a search ran past the steps");
    let start = if low > 0 && low - 1 < count { steps[low - 1].end } else { 0 };
    let end = if low < count { steps[low].end } else { code_len };
    if start == offset {
        Ok(low)
    } else {
        Err(Position::Inside { start, end, is_last: end == code_len })
    }
}
