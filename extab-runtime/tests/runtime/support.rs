use std::ops::Range;

use extab_runtime::{Entry, Error, ErrorKind};
use proptest::test_runner::{Config, RngSeed};

pub const LIMIT: u32 = 1 << 30;

pub fn entry(range: Range<u32>, target: u32, depth: u32) -> Entry {
    Entry { start: range.start, end: range.end, target, depth, lasti: false }
}

pub fn lasti(entry: Entry) -> Entry {
    Entry { lasti: true, ..entry }
}

pub fn bytes(hex: &str) -> Vec<u8> {
    hex::decode(hex.replace(' ', "")).unwrap()
}

pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(0xe7ab),
        failure_persistence: None,
        ..Config::default()
    }
}

#[track_caller]
pub fn assert_error<T: std::fmt::Debug>(result: Result<T, Error>, kind: ErrorKind, message: &str) {
    let error = result.unwrap_err();
    assert_eq!((error.kind(), error.to_string().as_str()), (kind, message));
}

/// The headline and the notes of an error about code, without the line of help that must end it.
#[track_caller]
pub fn facts(error: Error) -> String {
    format!("{error:#}").rsplit_once("\n  help: ").expect("a line of help").0.into()
}
