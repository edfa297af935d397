//! Sorting cases into batches, and finding the cases at fault in a batch.

use std::{io, iter};

use crate::cases::case::Case;
use crate::run::tally::Tally;
use crate::run::vm::{Vm, failure_of};

/// A case, with its position among the cases of the run.
pub type Job = (usize, Case);

/// All the top-level code of a batch is one function to the VM. The JVM limits that to 64 KiB, and small
/// VMs limit its jumps and its constants.
const MOST_AT_TOP_LEVEL: usize = 12;

/// The cases in batches of up to `size`. Nothing but its position decides a case's batch, so that a VM
/// whose bugs depend on what ran before fails the same cases each time.
pub fn batches(cases: impl Iterator<Item = Case>, size: usize) -> impl Iterator<Item = Vec<Job>> {
    let mut jobs = cases.enumerate().fuse();
    // The nests of a language take turns with its templates for `Main`, so several batches fill at once.
    let mut unfilled: Vec<Vec<Job>> = Vec::new();
    iter::from_fn(move || {
        for job in jobs.by_ref() {
            let position = unfilled.iter().position(|batch| job.1.can_join(&batch[0].1));
            let position = position.unwrap_or_else(|| {
                unfilled.push(Vec::new());
                unfilled.len() - 1
            });
            let batch = &mut unfilled[position];
            let is_at_top_level = |(_, case): &&Job| case.has_top_level_code();
            let adds_top_level_code = is_at_top_level(&&job);
            batch.push(job);
            if batch.len() == size
                || adds_top_level_code
                    && batch.iter().filter(is_at_top_level).count() == MOST_AT_TOP_LEVEL
            {
                return Some(unfilled.remove(position));
            }
        }
        (!unfilled.is_empty()).then(|| unfilled.remove(0))
    })
}

/// Runs the batch, and halves it if it fails. Returns whether it is known to have no fault.
pub fn judge(batch: &[Job], vm: Vm, tally: &Tally) -> io::Result<bool> {
    if tally.is_over() {
        return Ok(false);
    }
    if let [(position, case)] = batch {
        let failure = failure_of(case, vm)?;
        let passed = failure.is_none();
        tally.add_case(*position, case, failure);
        return Ok(passed);
    }
    let cases: Vec<&Case> = batch.iter().map(|(_, case)| case).collect();
    // A listed case would only make the batch fail.
    if cases.iter().any(|case| tally.is_listed(case)) {
        return judge_halves(batch, vm, tally).map(|_| false);
    }
    let Some(failure) = failure_of(&Case::joined(&cases), vm)? else {
        batch.iter().for_each(|(position, case)| tally.add_case(*position, case, None));
        return Ok(true);
    };
    if !judge_halves(batch, vm, tally)? {
        return Ok(false);
    }
    // No time limit can tell a batch that hangs from one that is slow on a busy machine.
    if failure.timed_out() {
        tally.add_slow_batch();
        return Ok(true);
    }
    tally.add_failed_batch(batch[0].0, failure);
    Ok(false)
}

fn judge_halves(batch: &[Job], vm: Vm, tally: &Tally) -> io::Result<bool> {
    let (first, second) = batch.split_at(batch.len() / 2);
    Ok([judge(first, vm, tally)?, judge(second, vm, tally)?] == [true; 2])
}
