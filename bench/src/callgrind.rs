//! Counting instructions, which unlike times are the same in every run.

use std::process::Command;
use std::{env, fs};

use crate::{Result, output_folder};

/// Runs this program with `arguments`, and counts what it executes inside `function`, a pattern.
pub fn count(function: &str, arguments: &[&str]) -> Result<u64> {
    let profile = output_folder().join("callgrind.out");
    let output = Command::new("valgrind")
        .args(["--tool=callgrind", &format!("--toggle-collect={function}")])
        .arg(format!("--callgrind-out-file={}", profile.display()))
        .arg(env::current_exe()?)
        .args(arguments)
        .output()
        .map_err(|error| format!("cannot run valgrind: {error}"))?;
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr).into());
    }
    let profile = fs::read_to_string(profile)?;
    let total = profile.lines().find_map(|line| line.strip_prefix("totals: "));
    match total.ok_or("callgrind gave no total")?.parse()? {
        0 => Err(format!("callgrind did not find {function}").into()),
        total => Ok(total),
    }
}
