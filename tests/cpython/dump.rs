//! The output of `tools/dump_tables.py`. The benchmarks use this file too.

use extab::Entry;
use serde::Deserialize;

#[derive(Deserialize)]
pub struct Dumped {
    pub python: String,
    pub name: String,
    #[serde(rename = "hex", with = "hex")]
    pub bytes: Vec<u8>,
    pub code_len: u32,
    pub stack_size: usize,
    entries: Vec<(u32, u32, u32, u32, bool)>,
    pub dis: String,
}

impl Dumped {
    /// The entries that `dis` found, converted from bytes to instructions.
    pub fn entries(&self) -> Vec<Entry> {
        let convert = |&(start, end, target, depth, lasti): &(u32, u32, u32, u32, bool)| Entry {
            start: start / 2,
            end: end / 2,
            target: target / 2,
            depth,
            lasti,
        };
        self.entries.iter().map(convert).collect()
    }
}

pub fn parse(lines: &str) -> Vec<Dumped> {
    lines
        .lines()
        .map(|line| serde_json::from_str(line).expect("a line of dump_tables.py"))
        .collect()
}
