//! Sorting cases into batches, and joining a batch into one program.

use std::iter;

use crate::cases::case::{Case, Origin};
use crate::language::construct::Block;
use crate::language::syntax::Statement;

/// A case, with its position among the cases of the run.
pub type Job = (usize, Case);

/// The cases in batches of up to `size`. A case that `runs_alone` gets a batch of its own.
pub fn batches(
    cases: impl Iterator<Item = Case>,
    size: usize,
    runs_alone: impl Fn(&Case) -> bool,
) -> impl Iterator<Item = Vec<Job>> {
    let mut jobs = cases.enumerate().fuse();
    // The nests of a language take turns with its templates for `Main`, so several batches fill at once.
    let mut unfilled: Vec<Vec<Job>> = Vec::new();
    iter::from_fn(move || {
        for job in jobs.by_ref() {
            if runs_alone(&job.1) {
                return Some(vec![job]);
            }
            let position = unfilled.iter().position(|batch| can_share(&batch[0].1, &job.1));
            let position = position.unwrap_or_else(|| {
                unfilled.push(Vec::new());
                unfilled.len() - 1
            });
            unfilled[position].push(job);
            if unfilled[position].len() == size {
                return Some(unfilled.remove(position));
            }
        }
        (!unfilled.is_empty()).then(|| unfilled.remove(0))
    })
}

fn can_share(one: &Case, other: &Case) -> bool {
    one.program.spelling == other.program.spelling && one.grammar == other.grammar
}

pub fn joined(batch: &[Job]) -> Case {
    let (_, first) = &batch[0];
    let guards = batch.iter().flat_map(|(_, case)| case.program.block(Block::Body)).cloned();
    let main = Statement::new(first.program.spelling).with(Block::Body, guards.collect());
    let name = format!("a batch of {} cases that starts with {}", batch.len(), first.name());
    Case::new(name, Origin::Batch, main.numbered(), &first.grammar)
}
