//! Every figure in `docs/performance.md`, and many that the page leaves out:
//! `cargo run --release --manifest-path bench/Cargo.toml [SECTION]...`

mod answer;
mod baseline;
#[path = "../../examples/blocks/vm.rs"]
mod block_vm;
#[path = "../../examples/blocks/bytecode.rs"]
mod bytecode;
mod callgrind;
mod catching;
mod chart;
mod compile_time;
#[path = "../../examples/blocks/compiler.rs"]
mod compiler;
mod conformance;
mod contenders;
mod corpus;
#[allow(dead_code, reason = "the tests read more of a dump than the benchmarks do")]
#[path = "../../tests/cpython/dump.rs"]
mod dump;
mod flow;
mod heap;
#[allow(dead_code, reason = "likewise")]
#[path = "../../tests/jdk/dump.rs"]
mod jdk;
mod loading;
mod lookups;
mod race;
mod scaling;
mod sources;
mod speeds;
#[allow(dead_code, reason = "likewise")]
#[path = "../../tests/cpython/steps.rs"]
mod steps;
#[allow(dead_code, reason = "the benchmark has no use for most statements")]
#[path = "../../examples/blocks/syntax.rs"]
mod syntax;
#[path = "../../examples/blocks/tables.rs"]
mod tables;
mod verifying;
mod vm;
mod zero_cost;

use std::path::{Path, PathBuf};
use std::{env, fs};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;
/// Measures something, and returns its part of the report, in Markdown.
type Section = fn() -> Result<String>;

const SECTIONS: [(&str, Section); 13] = [
    ("lookups", lookups::measure),
    ("calls", lookups::measure_calls),
    ("instructions", lookups::count),
    ("loading", loading::measure),
    ("large", scaling::measure_lookups),
    ("flattening", scaling::measure_flattening),
    ("truncating", scaling::measure_truncating),
    ("verifying", verifying::measure),
    ("flow", flow::measure),
    ("catching", catching::measure),
    ("zero-cost", zero_cost::measure),
    ("compile-time", compile_time::measure),
    ("conformance", conformance::measure),
];

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("bench/ is in the repository")
}

fn output_folder() -> PathBuf {
    repository().join("bench/target/results")
}

fn main() -> Result<()> {
    let wanted: Vec<String> = env::args().skip(1).collect();
    match wanted.first().map(String::as_str) {
        Some(zero_cost::CHILD_FLAG) => return zero_cost::run_as_child(&wanted[1..]),
        Some(lookups::CHILD_FLAG) => return lookups::run_as_child(&wanted[1..]),
        Some(flow::CHILD_FLAG) => return flow::run_as_child(&wanted[1..]),
        _ => {}
    }
    let names = SECTIONS.map(|(name, _)| name);
    if let Some(unknown) = wanted.iter().find(|name| !names.contains(&name.as_str())) {
        return Err(format!("no section {unknown}; there are {}", names.join(", ")).into());
    }
    if cfg!(debug_assertions) {
        return Err("timings need --release".into());
    }

    fs::create_dir_all(output_folder())?;
    let mut report = String::new();
    for (name, measure) in SECTIONS {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            report += &format!("\n## {name}\n\n{}", measure()?);
            fs::write(output_folder().join("report.md"), &report)?;
        }
    }
    println!("{report}\nThis report is in {}", output_folder().display());
    Ok(())
}
