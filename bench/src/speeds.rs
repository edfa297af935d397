//! Contenders timed against the baseline.

use std::fmt::Write;

use crate::Result;
use crate::contenders::{Contender, Workload};
use crate::race::race;

/// Too many for a branch predictor to learn.
pub const RANDOM_QUERIES: usize = 1 << 18;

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
