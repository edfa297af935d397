//! Real tables: those of the interpreters in `EXTAB_PYTHONS`, or else of `python3`, and a JDK's.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use extab::Entry;

use crate::{Result, dump, jdk, output_folder, repository, steps};

pub struct Sample {
    pub bytes: Vec<u8>,
    /// As `dis` read them, so that they can judge every contender.
    pub entries: Vec<Entry>,
    pub code_len: u32,
}

fn pythons() -> Vec<PathBuf> {
    env::split_paths(&env::var_os("EXTAB_PYTHONS").unwrap_or("python3".into())).collect()
}

fn run(python: &Path, argument: &Path) -> Result<String> {
    let output = Command::new(python).arg(argument).output();
    let output = output.map_err(|error| format!("cannot run {python:?}: {error}"))?;
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

/// The interpreter's version, and what a tool prints when it runs it. That is kept for next time.
fn dumped(python: &Path, tool: &str) -> Result<(String, String)> {
    let version = run(python, "--version".as_ref())?.trim().to_owned();
    let cache = output_folder().join(format!("{version} {tool}.jsonl"));
    if !cache.exists() {
        fs::write(&cache, run(python, &repository().join(format!("tools/{tool}.py")))?)?;
    }
    Ok((version, fs::read_to_string(cache)?))
}

/// The tables, and a sentence that says where they are from.
pub fn load() -> Result<(Vec<Sample>, String)> {
    let (mut samples, mut versions) = (Vec::new(), Vec::new());
    for python in pythons() {
        let (version, lines) = dumped(&python, "dump_tables")?;
        // Freed, it would leave holes in the heap that scatter the first contender's data.
        let dumped = dump::parse(&lines).leak();
        samples.extend(dumped.iter().map(|dumped| Sample {
            bytes: dumped.bytes.clone(),
            entries: dumped.entries(),
            code_len: dumped.code_len,
        }));
        versions.push(version);
    }
    let origin = format!("{} tables, of {}.", samples.len(), versions.join(", "));
    Ok((samples, origin))
}

/// Every `nth` function, with a table or without.
pub fn functions(nth: usize) -> Result<Vec<steps::Function>> {
    let mut functions = Vec::new();
    for python in pythons() {
        functions.extend(steps::parse(&dumped(&python, "dump_steps")?.1).step_by(nth));
    }
    Ok(functions)
}

/// Every `nth` function of the Python in `EXTAB_PYTHON_3_10`, or else of `python3.10`.
pub fn functions_with_blocks(nth: usize) -> Result<Vec<steps::Function>> {
    let python = env::var_os("EXTAB_PYTHON_3_10").unwrap_or("python3.10".into());
    Ok(steps::parse(&dumped(python.as_ref(), "dump_steps")?.1).step_by(nth).collect())
}

pub fn jdk_methods() -> Result<Vec<jdk::Method>> {
    Ok(jdk::parse(&dumped(&pythons()[0], "dump_jdk_tables")?.1))
}
