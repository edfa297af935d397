//! Lookups in real tables.
//!
//! A random query picks any table, and any offset in its code. A repeated query is asked `HOT_REPEATS`
//! times in a row, as in a loop that raises in every round.

use std::fmt::Write;
use std::hint::black_box;

use crate::contenders::{Contender, Query, Workload};
use crate::corpus::{self, Sample};
use crate::race::Runner;
use crate::speeds::{RANDOM_QUERIES, Speeds, tabulate};
use crate::{Result, callgrind, chart, output_folder};

pub const CHILD_FLAG: &str = "--run-lookups";
const COUNTED_QUERIES: usize = 10_000;
const HOT_QUERIES: usize = 512;
const HOT_REPEATS: usize = 1000;

const CONTENDERS: [Contender; 7] = {
    use Contender::*;
    [RustPython, Baseline, Table, RangeMap, Vec, Index, Floor]
};

pub fn measure() -> Result<String> {
    let (speeds, origin) = columns(&CONTENDERS, false)?;
    chart::draw(&output_folder().join("lookups.svg"), &speeds[..2])?;
    Ok(format!("{origin}\n\n{}", tabulate(&speeds)?))
}

/// The same, with each search behind a call, since a VM may well search from a cold path.
pub fn measure_calls() -> Result<String> {
    use Contender::*;
    tabulate(&columns(&[Baseline, Table, Index], true)?.0)
}

type Column = (&'static str, Speeds);

/// With a sentence that says where the tables are from.
fn columns(contenders: &[Contender], is_called: bool) -> Result<(Vec<Column>, String)> {
    let (samples, origin) = corpus::load()?;
    let all: Vec<&Sample> = samples.iter().collect();
    let long: Vec<&Sample> = samples.iter().filter(|sample| sample.entries.len() >= 20).collect();
    let mut speeds = Vec::new();
    for (title, workload) in [
        ("All, random", workload(&all, RANDOM_QUERIES, 1)),
        ("20 or more, random", workload(&long, RANDOM_QUERIES, 1)),
        ("All, repeated", workload(&all, HOT_QUERIES, HOT_REPEATS)),
        ("20 or more, repeated", workload(&long, HOT_QUERIES, HOT_REPEATS)),
    ] {
        speeds.push((title, Speeds::of(contenders, &Workload { is_called, ..workload })?));
    }
    Ok((speeds, format!("{origin} {} have 20 entries or more.", long.len())))
}

/// The instructions of a lookup, with the few of the loop around it.
pub fn count() -> Result<String> {
    let mut table =
        "| Instructions for a lookup | All | 20 or more |\n| --- | ---: | ---: |\n".to_owned();
    corpus::load()?;
    for (position, contender) in CONTENDERS.iter().enumerate() {
        if let Contender::Baseline | Contender::Table | Contender::Index = contender {
            let [all, long] = ["0", "20"].map(|entries| {
                let total = callgrind::count(
                    "*lookups::counted*",
                    &[CHILD_FLAG, &position.to_string(), entries],
                );
                total.map(|total| total / COUNTED_QUERIES as u64)
            });
            writeln!(table, "| {} | {} | {} |", contender.name(), all?, long?)?;
        }
    }
    Ok(table)
}

pub fn run_as_child(arguments: &[String]) -> Result<()> {
    let [position, entries] = arguments else { return Err("expected two numbers".into()) };
    let (position, entries): (usize, usize) = (position.parse()?, entries.parse()?);
    let (samples, _) = corpus::load()?;
    let samples: Vec<&Sample> =
        samples.iter().filter(|sample| sample.entries.len() >= entries).collect();
    counted(CONTENDERS[position].runner(&workload(&samples, COUNTED_QUERIES, 1)));
    Ok(())
}

#[inline(never)]
fn counted(mut runner: Runner) {
    black_box(runner());
    // Freeing the tables is no part of a lookup.
    std::mem::forget(runner);
}

fn workload<'a>(samples: &'a [&'a Sample], count: usize, repeats: usize) -> Workload<'a> {
    let mut random = fastrand::Rng::with_seed(1);
    let query = |_| {
        let table = random.u32(..samples.len() as u32);
        Query { table, offset: random.u32(..samples[table as usize].code_len) }
    };
    Workload { samples, queries: (0..count).map(query).collect(), repeats, is_called: false }
}
