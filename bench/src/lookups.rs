//! Lookups in real tables.

use crate::contenders::{Contender, Query, Workload};
use crate::corpus::{self, Sample};
use crate::speeds::{RANDOM_QUERIES, Speeds, tabulate};
use crate::{Result, chart, output_folder};

const HOT_QUERIES: usize = 512;
const HOT_REPEATS: usize = 1000;

const CONTENDERS: [Contender; 7] = {
    use Contender::*;
    [RustPython, Baseline, Table, RangeMap, Vec, Index, Floor]
};

pub fn measure() -> Result<String> {
    let (samples, origin) = corpus::load()?;
    let all: Vec<&Sample> = samples.iter().collect();
    let long: Vec<&Sample> = samples.iter().filter(|sample| sample.entries.len() >= 20).collect();
    let columns = [
        ("All, random", workload(&all, RANDOM_QUERIES, 1)),
        ("20 or more, random", workload(&long, RANDOM_QUERIES, 1)),
        ("All, repeated", workload(&all, HOT_QUERIES, HOT_REPEATS)),
        ("20 or more, repeated", workload(&long, HOT_QUERIES, HOT_REPEATS)),
    ];
    let mut speeds = Vec::new();
    for (title, workload) in &columns {
        speeds.push((*title, Speeds::of(&CONTENDERS, workload)?));
    }
    chart::draw(&output_folder().join("lookups.svg"), &speeds[..2])?;
    Ok(format!("{origin} {} have 20 entries or more.\n\n{}", long.len(), tabulate(&speeds)?))
}

fn workload<'a>(samples: &'a [&'a Sample], count: usize, repeats: usize) -> Workload<'a> {
    let mut random = fastrand::Rng::with_seed(1);
    let query = |_| {
        let table = random.u32(..samples.len() as u32);
        Query { table, offset: random.u32(..samples[table as usize].code_len) }
    };
    Workload { samples, queries: (0..count).map(query).collect(), repeats }
}
