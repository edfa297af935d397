//! Making a program that fails smaller.

use std::io;
use std::time::{Duration, Instant};

use crate::cases::case::Case;
use crate::language::construct::Block;
use crate::language::construct::Construct::{self, *};
use crate::language::syntax::Statement;
use crate::report::failure::{Failure, Vm};
use crate::run::shrinking::symptom::Symptom;

// One bug fails thousands of programs, so all the failures of a run share these limits.
const MOST_RUNS: usize = 3000;
const EXTRA_TIME: Duration = Duration::from_secs(60);

pub struct Shrinker<'a, 'b> {
    vm: Vm<'a, 'b>,
    runs_left: usize,
    deadline: Instant,
}

impl<'a, 'b> Shrinker<'a, 'b> {
    pub fn new(vm: Vm<'a, 'b>, time_of_cases: Duration) -> Self {
        Self { vm, runs_left: MOST_RUNS, deadline: Instant::now() + time_of_cases + EXTRA_TIME }
    }

    /// Tries to simplify each statement in turn, from the outside in. It goes round until no step works,
    /// or until the failure has a symptom that `is_familiar`.
    pub fn shrink(
        &mut self,
        mut failure: Failure,
        is_familiar: &dyn Fn(&Symptom) -> bool,
    ) -> io::Result<Failure> {
        let size = |failure: &Failure| failure.case().program.statements().count();
        let (mut number, mut unchanged) = (0, 0);
        while unchanged < size(&failure) && self.has_budget() {
            match self.step(&failure, number, is_familiar)? {
                Some(smaller) if is_familiar(&Symptom::of(&smaller)) => return Ok(smaller),
                Some(smaller) => (failure, unchanged) = (smaller, 0),
                None => (number, unchanged) = (number + 1, unchanged + 1),
            }
            number %= size(&failure);
        }
        Ok(failure)
    }

    /// The first change to the statement with this number after which the program fails in the same way.
    fn step(
        &mut self,
        failure: &Failure,
        number: usize,
        is_familiar: &dyn Fn(&Symptom) -> bool,
    ) -> io::Result<Option<Failure>> {
        let (case, symptom) = (failure.case(), Symptom::of(failure));
        // A step can take out a rare bug, and leave the program to fail by a common one further on.
        let is_same_bug = |smaller: &Failure| {
            let new = Symptom::of(smaller);
            smaller.fault() == failure.fault() && (!is_familiar(&new) || new.is_near(&symptom))
        };
        for program in simpler_programs(&case.program, number) {
            if case.grammar.admits(&program) && self.has_budget() {
                self.runs_left -= 1;
                let smaller = Case::new(case.name().into(), case.origin, program, &case.grammar);
                if let Some(smaller) = Failure::of(&smaller, self.vm)?.filter(is_same_bug) {
                    return Ok(Some(smaller.shrunk_from(failure)));
                }
            }
        }
        Ok(None)
    }

    pub fn has_budget(&self) -> bool {
        self.runs_left > 0 && Instant::now() < self.deadline
    }
}

/// The program with something simpler in the place of one statement. Not all of these are valid.
fn simpler_programs(main: &Statement, number: usize) -> impl Iterator<Item = Statement> {
    let statement = main.statements().nth(number).expect("a statement with that number");
    let programs =
        replacements(statement).into_iter().map(|new| main.replacing(statement.number, &new));
    programs
        .filter_map(|mut roots| roots.pop().filter(|it| it.construct() == Main))
        .map(Statement::numbered)
}

/// What may take a statement's place, with the largest change first.
fn replacements(statement: &Statement) -> Vec<Vec<Statement>> {
    let construct = statement.construct();
    let respelled = |construct: Construct| {
        let copy =
            |new: Statement, &block: &Block| new.with(block, statement.block(block).to_vec());
        vec![construct.blocks().iter().fold(Statement::new(construct.first_spelling()), copy)]
    };
    let mut all = vec![Vec::new()];
    // A block cannot be empty, and it may take a print to show that the block runs.
    all.extend((construct != Print).then(|| respelled(Print)));
    all.extend(construct.blocks().iter().map(|&block| statement.block(block).to_vec()));
    if construct == TryCatchFinally {
        all.extend([TryCatch, TryFinally].map(respelled));
    }
    all.extend((statement.spelling.template > 0).then(|| respelled(construct)));
    all
}
