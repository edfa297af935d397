//! The output of `tools/dump_jdk_tables.py`. The benchmarks use this file too.

use extab::{Clause, Entry};
use serde::Deserialize;

#[derive(Deserialize)]
pub struct Method {
    pub name: String,
    pub code_len: u32,
    pub stack_size: usize,
    rows: Vec<(u32, u32, u32, u16)>,
}

impl Method {
    /// The JVM empties the stack for a handler, so every depth is 0.
    pub fn clauses(&self) -> Vec<Clause<u16>> {
        let clause = |&(start, end, target, catches): &(u32, u32, u32, u16)| Clause {
            entry: Entry { start, end, target, depth: 0, lasti: false },
            catches,
        };
        self.rows.iter().map(clause).collect()
    }
}

pub fn parse(lines: &str) -> Vec<Method> {
    let method = |line| serde_json::from_str(line).expect("a line of dump_jdk_tables.py");
    lines.lines().map(method).collect()
}
