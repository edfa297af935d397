//! Agreement with CPython.
//!
//! `sample.jsonl` is `tools/dump_tables.py --sample 100` of Python 3.11.7, 3.12.1 and 3.13.0, and
//! `steps.jsonl` is `tools/dump_steps.py --sample 30` of the same. Their standard library is the
//! work of the Python Software Foundation and its contributors.
//!
//! Tests that need an interpreter run with `cargo test --test cpython -- --ignored --nocapture`.

mod blocks;
#[allow(dead_code, reason = "only the naive verifier is needed here")]
#[path = "../../extab-runtime/tests/runtime/code_oracle.rs"]
mod code_oracle;
mod conformance;
mod dump;
mod live;
#[path = "../support/python.rs"]
mod python;
mod relocation;
#[path = "../support/scratch.rs"]
mod scratch;
mod statements;
mod steps;
mod verification;

fn sample() -> Vec<dump::Dumped> {
    let tables = dump::parse(include_str!("sample.jsonl"));
    assert_eq!(tables.len(), 300);
    tables
}

#[test]
fn the_runtime_agrees_on_the_sample() {
    sample().iter().for_each(conformance::check_runtime);
}

#[test]
fn the_macro_agrees_on_the_sample() {
    conformance::check_macro("cpython_sample", &sample());
}
