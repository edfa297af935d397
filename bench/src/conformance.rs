//! The conformance suite: making its cases, the memory of a run, and running commands on them.

use std::fs::{self, File};
use std::num::NonZero;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use extab_conformance::{Case, Language, Runner, run, run_command};

use crate::heap::peak_bytes;
use crate::race::best;
use crate::{Result, repository};

/// Each turn takes too long for criterion, so the best of this many counts.
const ROUNDS: usize = 7;

pub fn measure() -> Result<String> {
    let nests = making("the nests of depth 3", || cases(3).count())?;
    let random = making("20,000 random programs", || random_cases(20_000).count())?;
    let stateful = making("20,000 stateful programs", || stateful_cases(20_000).count())?;
    Ok([nests, random, stateful, memory(), memory_of_failures(), against_xargs()?, batches()?]
        .join("\n"))
}

fn cases(depth: u32) -> impl Iterator<Item = Case> {
    Language::javascript().cases(depth).expect("a ready-made language")
}

fn random_cases(count: u64) -> impl Iterator<Item = Case> {
    Language::javascript().random_cases(0..count).expect("a ready-made language")
}

fn stateful_cases(count: u64) -> impl Iterator<Item = Case> {
    Language::javascript().stateful_cases(0..count).expect("a ready-made language")
}

fn seconds(job: impl FnOnce() -> Result<()>) -> Result<f64> {
    let start = Instant::now();
    job()?;
    Ok(start.elapsed().as_secs_f64())
}

fn making(title: &str, make: fn() -> usize) -> Result<String> {
    let count = make();
    let job = || {
        assert_eq!(make(), count);
        Ok(())
    };
    let times = (0..ROUNDS).map(|_| seconds(job)).collect::<Result<_>>()?;
    let each = best(times) * 1e6 / count as f64;
    Ok(format!("Making {title} for JavaScript takes {each:.1} µs for each of {count} cases.\n"))
}

fn memory() -> String {
    let mut report = "| Kind | Cases | Most heap in use |\n| --- | ---: | ---: |\n".to_owned();
    for depth in 2..=4 {
        report += &heap_row(&format!("depth {depth}"), || cases(depth));
    }
    for count in [2_000, 20_000, 200_000] {
        report += &heap_row("random", || random_cases(count));
        report += &heap_row("stateful", || stateful_cases(count));
    }
    report
}

/// The heap of a run, in which a stand-in for a VM looks up each answer in a second iterator.
fn heap_row<Cases: Iterator<Item = Case>>(title: &str, cases: impl Fn() -> Cases) -> String {
    let mut ran = 0;
    let bytes = peak_bytes(|| {
        let mut answers = cases();
        let report = run(cases(), |_| {
            let case = answers.next().expect("the same cases");
            case.expected().iter().map(|number| format!("{number} ")).collect()
        });
        assert!(report.passed());
        ran = report.ran();
    });
    format!("| {title} | {ran} | {} KiB |\n", bytes / 1024)
}

/// The VM prints each number but the last, so that every case fails and has an output of the usual size.
fn memory_of_failures() -> String {
    let mut report =
        "| Failed random programs | Most heap in use | For each | Its source and output |\n"
            .to_owned();
    report += "| ---: | ---: | ---: | ---: |\n";
    for count in [35_000, 350_000] {
        let mut kept = 0;
        let bytes = peak_bytes(|| {
            let mut answers = random_cases(count as u64);
            let report = run(random_cases(count as u64), |_| {
                let numbers = answers.next().map_or(Vec::new(), |case| case.expected().to_vec());
                numbers.iter().rev().skip(1).rev().map(|number| format!("{number} ")).collect()
            });
            assert_eq!(report.failures().len(), count);
            kept = report
                .failures()
                .iter()
                .map(|it| it.case().source().len() + it.output().len())
                .sum();
        });
        report += &format!(
            "| {count} | {} MiB | {} bytes | {} bytes |\n",
            bytes >> 20,
            bytes / count,
            kept / count
        );
    }
    report
}

fn against_xargs() -> Result<String> {
    // `run_command` writes its programs to the same file system.
    let folder = tempfile::tempdir()?;
    let mut paths = String::new();
    for (position, case) in cases(2).enumerate() {
        let path = folder.path().join(position.to_string());
        fs::write(&path, case.source())?;
        paths += &format!("{}\0", path.display());
    }
    let list = folder.path().join("list");
    fs::write(&list, paths)?;

    let cores = thread::available_parallelism().map_or(1, NonZero::get);
    let xargs = || {
        let mut xargs = Command::new("xargs");
        xargs.args(["-0", "-n", "1", "-P", &cores.to_string(), "duk"]);
        let status = xargs.stdin(File::open(&list)?).stdout(Stdio::null()).status()?;
        if status.success() { Ok(()) } else { Err(format!("xargs with duk: {status}").into()) }
    };
    let count = cases(2).count();
    let ours = || {
        let report = run_command(cases(2), |path| {
            let mut duk = Command::new("duk");
            duk.arg(path);
            duk
        })?;
        assert!(report.ran() == count && report.failures().len() < count / 10);
        Ok(())
    };
    let program = built_command()?;
    let command = || {
        let words = "run javascript --random 0 --stateful 0 --max-failures 1000 -- duk".split(' ');
        let report = String::from_utf8(Command::new(&program).args(words).output()?.stdout)?;
        assert!(report.replace(',', "").contains(&format!(" of {count} cases ran wrongly")));
        Ok(())
    };
    let mut times = [Vec::new(), Vec::new(), Vec::new()];
    for _ in 0..ROUNDS {
        times[0].push(seconds(xargs)?);
        times[1].push(seconds(ours)?);
        times[2].push(seconds(command)?);
    }
    let [xargs, ours, command] = times.map(best);
    let ratio = ours / xargs;
    Ok(format!(
        "On Duktape and {cores} cores, `run_command` takes {ours:.2} s for the {count} cases of depth 2, \
         which is {ratio:.2}× the time of `xargs -P`. The command takes {:.2}× the time of `run_command`.\n",
        command / ours
    ))
}

fn java() -> Language {
    toml::from_str(include_str!("../../extab-conformance/cli/languages/java.toml"))
        .expect("a language file")
}

/// Builds the command as `cargo install` would.
fn built_command() -> Result<PathBuf> {
    let target = repository().join("bench/target/command");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args([
        "build",
        "--quiet",
        "--release",
        "--package",
        "extab-conformance-cli",
        "--target-dir",
    ]);
    if !cargo.arg(&target).current_dir(repository()).status()?.success() {
        return Err("cannot build the command".into());
    }
    Ok(target.join("release/extab-conformance"))
}

/// All of depth 2 would take too long without batches, so every 20th case stands for it.
fn batches() -> Result<String> {
    let time_of_each = |batch: usize, every: usize| -> Result<(f64, usize)> {
        let cases: Vec<Case> = java().cases(2)?.step_by(every).collect();
        let count = cases.len();
        let runner = Runner::new().batch(batch).file_name("Main.java");
        let time = seconds(|| {
            let report = runner.time_limit(Duration::from_secs(60)).run_command(cases, |path| {
                let mut java = Command::new("java");
                java.arg(path);
                java
            })?;
            if report.passed() { Ok(()) } else { Err(report.to_string().into()) }
        })?;
        Ok((time / count as f64, count))
    };
    let ((alone, _), (batched, count)) = (time_of_each(1, 20)?, time_of_each(200, 1)?);
    Ok(format!(
        "On javac, the {count} cases of depth 2 take {:.1} s in batches of 200. A case takes {alone:.2} s \
         without batches, which is {:.0}× as long.\n",
        batched * count as f64,
        alone / batched
    ))
}
