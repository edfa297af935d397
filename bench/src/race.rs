//! Timing several ways to do one job, with criterion.

use std::fs;
use std::time::Duration;

use criterion::{Criterion, SamplingMode};

use crate::{Result, output_folder};

/// The runners take turns, so that a slow spell of the machine cannot fall on one alone.
const ROUNDS: usize = 25;

pub type Runner<'a> = Box<dyn FnMut() -> u64 + 'a>;

/// The nanoseconds that one call of each of `count` runners takes.
///
/// Each is made anew for each turn, because where its data lands in memory changes its speed.
pub fn race<'a>(count: usize, runner: impl Fn(usize) -> Runner<'a>) -> Result<Vec<f64>> {
    let folder = output_folder().join("criterion");
    let mut times = vec![Vec::new(); count];
    for _ in 0..ROUNDS {
        for (position, times) in times.iter_mut().enumerate() {
            let mut runner = runner(position);
            // Otherwise criterion would compare this runner with the one before.
            if folder.exists() {
                fs::remove_dir_all(&folder)?;
            }
            let mut criterion = Criterion::default()
                .output_directory(&folder)
                .warm_up_time(Duration::from_millis(20))
                .measurement_time(Duration::from_millis(80))
                .sample_size(10)
                .nresamples(1001);
            let mut group = criterion.benchmark_group("race");
            group.sampling_mode(SamplingMode::Flat);
            group.bench_function("turn", |bencher| bencher.iter(&mut runner));
            group.finish();
            let estimates = fs::read(folder.join("race/turn/new/estimates.json"))?;
            let estimates: serde_json::Value = serde_json::from_slice(&estimates)?;
            times.push(estimates["median"]["point_estimate"].as_f64().ok_or("no median")?);
        }
    }
    Ok(times.into_iter().map(best).collect())
}

/// Other work on the machine can only add time, so the fastest turn is the truest.
pub fn best(times: Vec<f64>) -> f64 {
    times.into_iter().fold(f64::INFINITY, f64::min)
}
