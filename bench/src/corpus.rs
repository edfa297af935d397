//! Real tables: those of the interpreters in `EXTAB_PYTHONS`, or else of `python3`.

use std::process::Command;
use std::{env, fs};

use extab::Entry;

use crate::{Result, dump, output_folder, repository};

pub struct Sample {
    pub bytes: Vec<u8>,
    /// As `dis` read them, so that they can judge every contender.
    pub entries: Vec<Entry>,
    pub code_len: u32,
}

/// The tables, and a sentence that says where they are from.
pub fn load() -> Result<(Vec<Sample>, String)> {
    let (mut samples, mut versions) = (Vec::new(), Vec::new());
    for python in env::split_paths(&env::var_os("EXTAB_PYTHONS").unwrap_or("python3".into())) {
        let run = |argument| -> Result<String> {
            let output = Command::new(&python).arg(argument).output();
            let output = output.map_err(|error| format!("cannot run {python:?}: {error}"))?;
            if !output.status.success() {
                return Err(String::from_utf8_lossy(&output.stderr).into());
            }
            Ok(String::from_utf8(output.stdout)?)
        };
        let version = run("--version".into())?.trim().to_owned();
        let cache = output_folder().join(format!("{version}.jsonl"));
        if !cache.exists() {
            fs::write(&cache, run(repository().join("tools/dump_tables.py"))?)?;
        }
        // Freed, it would leave holes in the heap that scatter the first contender's data.
        let dumped = dump::parse(&fs::read_to_string(cache)?).leak();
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
