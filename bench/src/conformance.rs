//! The conformance suite: making its cases, the memory of a run, and running a command on them.

use std::fs::{self, File};
use std::num::NonZero;
use std::process::{Command, Stdio};
use std::thread;
use std::time::Instant;

use extab_conformance::{Case, Language, run, run_command};

use crate::Result;
use crate::heap::peak_bytes;
use crate::race::best;

/// Each turn takes too long for criterion, so the best of this many counts.
const ROUNDS: usize = 7;

pub fn measure() -> Result<String> {
    Ok(format!("{}\n{}\n{}", making()?, memory(), against_xargs()?))
}

fn cases(depth: u32) -> impl Iterator<Item = Case> {
    Language::javascript().cases(depth).expect("a ready-made language")
}

fn seconds(job: impl FnOnce() -> Result<()>) -> Result<f64> {
    let start = Instant::now();
    job()?;
    Ok(start.elapsed().as_secs_f64())
}

fn making() -> Result<String> {
    let count = cases(3).count();
    let make = || {
        assert_eq!(cases(3).count(), count);
        Ok(())
    };
    let times = (0..ROUNDS).map(|_| seconds(make)).collect::<Result<_>>()?;
    let each = best(times) * 1e6 / count as f64;
    Ok(format!("Making the {count} cases of depth 3 for JavaScript takes {each:.1} µs each.\n"))
}

/// The heap of a run, in which a stand-in for a VM looks up each answer in a second iterator.
fn memory() -> String {
    let mut report = "| Depth | Cases | Most heap in use |\n| --- | ---: | ---: |\n".to_owned();
    for depth in 2..=4 {
        let mut ran = 0;
        let bytes = peak_bytes(|| {
            let mut answers = cases(depth);
            let report = run(cases(depth), |_| {
                let case = answers.next().expect("the same cases");
                case.expected().iter().map(|number| format!("{number} ")).collect()
            });
            assert!(report.passed());
            ran = report.ran();
        });
        report += &format!("| {depth} | {ran} | {} KiB |\n", bytes / 1024);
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
    let mut times = [Vec::new(), Vec::new()];
    for _ in 0..ROUNDS {
        times[0].push(seconds(xargs)?);
        times[1].push(seconds(ours)?);
    }
    let [xargs, ours] = times.map(best);
    let ratio = ours / xargs;
    Ok(format!(
        "On Duktape and {cores} cores, `run_command` takes {ours:.2} s for the {count} cases of depth 2, \
         which is {ratio:.2}× the time of `xargs -P`.\n"
    ))
}
