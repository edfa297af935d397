//! Lookups in real tables.

use std::fmt::Write;

use crate::contenders::{Contender, Query, Workload};
use crate::corpus::{self, Sample};
use crate::race::race;
use crate::{Result, chart, output_folder};

/// Too many for a branch predictor to learn.
pub const RANDOM_QUERIES: usize = 1 << 18;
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

pub struct Speeds {
    /// Each contender's speed, as a multiple of the baseline's.
    pub ratios: Vec<(Contender, f64)>,
    baseline_nanoseconds: f64,
}

impl Speeds {
    pub fn of(contenders: &[Contender], workload: &Workload) -> Result<Self> {
        let times = race(contenders.len(), |position| contenders[position].runner(workload))?;
        let baseline = contenders.iter().position(|&c| c == Contender::Baseline);
        let baseline = times[baseline.ok_or("the baseline must run")?];
        Ok(Self {
            ratios: contenders.iter().zip(times).map(|(&c, time)| (c, baseline / time)).collect(),
            baseline_nanoseconds: baseline / (workload.queries.len() * workload.repeats) as f64,
        })
    }
}

pub fn tabulate(columns: &[(&str, Speeds)]) -> Result<String> {
    let row = |cell: &dyn Fn(&(&str, Speeds)) -> String| {
        columns.iter().map(cell).collect::<Vec<_>>().join(" | ")
    };
    let mut table = format!("| Speed, against CPython's method | {} |\n", row(&|c| c.0.into()));
    writeln!(table, "| --- | {} |", row(&|_| "---:".into()))?;
    for (position, (contender, _)) in columns[0].1.ratios.iter().enumerate() {
        let ratios = row(&|(_, speeds)| format!("{:.2}×", speeds.ratios[position].1));
        writeln!(table, "| {} | {ratios} |", contender.name())?;
    }
    let scale = row(&|(_, speeds)| format!("{:.1} ns", speeds.baseline_nanoseconds));
    writeln!(table, "| 1× is | {scale} |")?;
    Ok(table)
}
