//! Choosing the few failures that stand for all the others.

use std::io;

use crate::cases::case::Kind;
use crate::report::failure::Failure;
use crate::report::report_text::MOST_IN_FULL;
use crate::run::shrinking::shrinker::Shrinker;
use crate::run::shrinking::symptom::Symptom;

/// A shrunk program has few prints, so its events are many, and it fails to account for much that has the
/// same cause. Once this many failures that go wrong alike have been shrunk in vain, the rest are not.
const MOST_IN_VAIN: usize = 3;

struct Entry {
    failure: Failure,
    symptom: Symptom,
    /// How many failures it accounts for, counting itself.
    count: usize,
}

/// The failures that no smaller one accounts for, each with the number that it accounts for.
pub fn of(failures: &[Failure], mut shrinker: Shrinker) -> io::Result<Vec<(Failure, usize)>> {
    let mut in_order: Vec<&Failure> = failures.iter().collect();
    // Nests need no shrinking, and each step for a time-out takes the whole time limit.
    in_order.sort_by_cached_key(|it| (it.case().kind(), it.timed_out(), size(it)));
    let mut entries: Vec<Entry> = Vec::new();
    // The symptom of each failure whose shrinking showed nothing new, and the entry that it went to.
    let mut in_vain: Vec<(Symptom, usize)> = Vec::new();
    for failure in in_order {
        let symptom = Symptom::of(failure);
        let tries = if shrinker.has_budget() { MOST_IN_VAIN } else { 1 };
        let mut similar = in_vain.iter().filter(|(other, _)| other.goes_wrong_like(&symptom));
        if let Some(position) = accounting_for(&symptom, &entries) {
            entries[position].count += 1;
        } else if failure.case().kind() == Kind::Nest {
            entries.push(Entry { failure: failure.clone(), symptom, count: 1 });
        } else if let Some(&(_, position)) = similar.nth(tries - 1) {
            entries[position].count += 1;
        } else {
            let is_familiar = |it: &Symptom| accounting_for(it, &entries).is_some();
            let failure = shrinker.shrink(failure.clone(), &is_familiar)?;
            let position =
                add(&mut entries, Entry { symptom: Symptom::of(&failure), failure, count: 1 });
            if entries[position].count > 1 || !shrinker.has_budget() {
                in_vain.push((symptom, position));
            }
        }
    }

    // Shrinking may have made an entry smaller than an earlier one, which it then accounts for.
    entries.sort_by_cached_key(|entry| size(&entry.failure));
    let mut smallest = Vec::new();
    for entry in entries {
        add(&mut smallest, entry);
    }
    let in_full = most_different(&smallest);
    let (first, rest): (Vec<_>, _) =
        smallest.into_iter().enumerate().partition(|(at, _)| in_full.contains(at));
    Ok(first.into_iter().chain(rest).map(|(_, entry)| (entry.failure, entry.count)).collect())
}

fn size(failure: &Failure) -> (usize, usize) {
    let case = failure.case();
    (case.program().statements().filter(|it| it.construct().nests()).count(), case.source().len())
}

fn accounting_for(symptom: &Symptom, entries: &[Entry]) -> Option<usize> {
    entries.iter().position(|entry| entry.symptom.accounts_for(symptom))
}

/// Returns the position of the entry that accounts for the new one, which may be itself.
fn add(entries: &mut Vec<Entry>, entry: Entry) -> usize {
    if let Some(position) = accounting_for(&entry.symptom, entries) {
        entries[position].count += entry.count;
        return position;
    }
    entries.push(entry);
    entries.len() - 1
}

/// The positions of the entries to show in full: the smallest, and then each time the one that is least
/// like those that have been chosen.
fn most_different(entries: &[Entry]) -> Vec<usize> {
    let mut chosen = vec![0];
    for _ in 1..MOST_IN_FULL {
        let likeness = |&other: &usize| {
            let Entry { symptom, failure, .. } = &entries[other];
            (
                chosen.iter().map(|&it| entries[it].symptom.likeness(symptom)).max(),
                !failure.timed_out(),
            )
        };
        let least_alike = (0..entries.len()).filter(|it| !chosen.contains(it)).min_by_key(likeness);
        chosen.extend(least_alike);
    }
    chosen
}
