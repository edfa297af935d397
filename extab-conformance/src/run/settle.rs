//! Comparing the results of a run with its list of known failures, or overwriting the list with them.

use std::collections::HashSet;
use std::{io, mem};

use crate::report::Listed;
use crate::run::known::KnownFailures;
use crate::run::tally::Results;
use crate::text::{announce, counted, with_commas};

pub fn settle(known: &KnownFailures, results: &mut Results) -> io::Result<Listed> {
    let is_complete = results.early_end.is_none() && results.ran > 0;
    let is_overwritten = known.is_to_be_overwritten && is_complete && !results.plainest_fails;
    let stale = if is_overwritten {
        overwrite(known, results)?;
        Vec::new()
    } else {
        names_that_did_not_fail(known, results)
    };
    let (passing, not_run) = stale.into_iter().partition(|it| results.listed_passes.contains(it));
    Ok(Listed {
        path: known.path.clone(),
        failed: results.listed_failures.len(),
        passing,
        missing: if is_complete { not_run } else { Vec::new() },
        was_overwritten: known.is_to_be_overwritten.then_some(is_overwritten),
    })
}

fn overwrite(known: &KnownFailures, results: &mut Results) -> io::Result<()> {
    // A batch has no name that lasts, so it cannot be listed.
    let (batches, cases): (_, Vec<_>) =
        mem::take(&mut results.failures).into_iter().partition(|(_, it)| it.case().is_batch());
    results.failures = batches;
    results.listed_failures.extend(cases.iter().map(|(at, it)| (*at, it.case().name().into())));
    results.listed_failures.sort();

    let mut seen = HashSet::new();
    let names = results.listed_failures.iter().map(|(_, name)| name.as_str());
    let names: Vec<&str> = names.filter(|&name| seen.insert(name)).collect();
    known.overwrite(&names)?;

    // The test passes, so nobody sees its report.
    let kept = names.iter().filter(|&&name| known.names.contains(name)).count();
    announce(&format!(
        "extab-conformance: {} was overwritten, with {} added and {} dropped",
        known.path.display(),
        counted(names.len() - kept, "name"),
        with_commas(known.names.len() - kept),
    ));
    Ok(())
}

fn names_that_did_not_fail(known: &KnownFailures, results: &Results) -> Vec<String> {
    let listed = results.listed_failures.iter().map(|(_, name)| name.as_str());
    let others = results.failures.iter().map(|(_, failure)| failure.case().name());
    let failed: HashSet<&str> = listed.chain(others).collect();
    let mut names: Vec<String> =
        known.names.iter().filter(|name| !failed.contains(name.as_str())).cloned().collect();
    // Seeds have no leading zeros, so this puts them in order too.
    names.sort_by(|one, other| (one.len(), one).cmp(&(other.len(), other)));
    names
}
