//! Making a program that fails smaller.

use std::io;
use std::time::{Duration, Instant};

use crate::cases::simpler;
use crate::language::construct::Block;
use crate::language::syntax::Statement;
use crate::report::failure::Failure;
use crate::run::shrinking::symptom::Symptom;
use crate::run::vm::{Vm, failure_of};

// One bug fails thousands of programs, so all the failures of a run share these limits.
const MOST_RUNS: usize = 3000;
const EXTRA_TIME: Duration = Duration::from_secs(60);

pub struct Shrinker<'a, 'b> {
    vm: Vm<'a, 'b>,
    runs_left: usize,
    deadline: Instant,
    is_stopped: &'a dyn Fn() -> bool,
}

impl<'a, 'b> Shrinker<'a, 'b> {
    pub fn new(vm: Vm<'a, 'b>, time_of_cases: Duration, is_stopped: &'a dyn Fn() -> bool) -> Self {
        let deadline = Instant::now() + time_of_cases + EXTRA_TIME;
        Self { vm, runs_left: MOST_RUNS, deadline, is_stopped }
    }

    /// Tries to simplify each statement in turn, from the outside in. It goes round until no step works,
    /// or until the failure has a symptom that `is_familiar`.
    pub fn shrink(
        &mut self,
        mut failure: Failure,
        is_familiar: &dyn Fn(&Symptom) -> bool,
    ) -> io::Result<Failure> {
        if failure.case().is_batch() {
            failure = self.trim_batch(failure)?;
            // What is left is probably over a limit of the VM, where every further step would be in vain.
            if failure.case().program().block(Block::Body).len() > 2 {
                return Ok(failure);
            }
        }
        let size_of = |failure: &Failure| failure.case().program().statements().count();
        let mut size = size_of(&failure);
        let (mut number, mut unchanged) = (0, 0);
        while unchanged < size && self.has_budget() {
            match self.step(&failure, number, is_familiar)? {
                Some(smaller) if is_familiar(&Symptom::of(&smaller)) => return Ok(smaller),
                Some(smaller) => (size, failure, unchanged) = (size_of(&smaller), smaller, 0),
                None => (number, unchanged) = (number + 1, unchanged + 1),
            }
            number %= size;
        }
        Ok(failure)
    }

    /// Bisects to drop as many cases as it can from the end, and then from the start. If the bug takes
    /// two cases, they are then the first and the last, so it tries those alone.
    fn trim_batch(&mut self, mut failure: Failure) -> io::Result<Failure> {
        type Trim = fn(&[Statement], usize) -> &[Statement];
        let trims: [Trim; 2] = [|all, count| &all[..all.len() - count], |all, count| &all[count..]];
        let statements_of =
            |failure: &Failure| failure.case().program().block(Block::Body).to_vec();
        for trim in trims {
            let mut count = statements_of(&failure).len().next_power_of_two() / 2;
            while count > 0 {
                let all = statements_of(&failure);
                if count < all.len() {
                    failure = self.keep_only(trim(&all, count).to_vec(), failure)?;
                }
                count /= 2;
            }
        }
        match &statements_of(&failure)[..] {
            [first, _, .., last] => self.keep_only(vec![first.clone(), last.clone()], failure),
            _ => Ok(failure),
        }
    }

    /// The failure of a batch that has only these statements, or else the old failure.
    fn keep_only(&mut self, statements: Vec<Statement>, failure: Failure) -> io::Result<Failure> {
        let program = failure.case().program().with(Block::Body, statements).numbered();
        Ok(self.attempt(&program, &failure)?.unwrap_or(failure))
    }

    /// The first change to the statement with this number after which the program has the same bug.
    fn step(
        &mut self,
        failure: &Failure,
        number: usize,
        is_familiar: &dyn Fn(&Symptom) -> bool,
    ) -> io::Result<Option<Failure>> {
        let symptom = Symptom::of(failure);
        // A step can take out a rare bug, and leave the program to fail by a common one further on.
        let is_same_bug = |smaller: &Failure| {
            let new = Symptom::of(smaller);
            !is_familiar(&new) || new.is_near(&symptom)
        };
        for program in simpler::programs(&failure.case().program(), number) {
            if let Some(smaller) = self.attempt(&program, failure)?.filter(is_same_bug) {
                return Ok(Some(smaller));
            }
        }
        Ok(None)
    }

    /// The failure of this program, if it is valid and fails in the same way as the larger one.
    fn attempt(&mut self, program: &Statement, larger: &Failure) -> io::Result<Option<Failure>> {
        let Some(case) = larger.case().edited(program).filter(|_| self.has_budget()) else {
            return Ok(None);
        };
        self.runs_left -= 1;
        let failure = failure_of(&case, self.vm)?.filter(|_| !(self.is_stopped)());
        Ok(failure.filter(|it| it.fault() == larger.fault()).map(|it| it.shrunk_from(larger)))
    }

    pub fn has_budget(&self) -> bool {
        self.runs_left > 0 && Instant::now() < self.deadline && !(self.is_stopped)()
    }
}
