//! What a `try` costs with tables and with a block stack, in time and in machine instructions.

use std::fmt::Write;

use crate::race::race;
use crate::vm::{self, Design};
use crate::{Result, callgrind};

pub const CHILD_FLAG: &str = "--run-vm";
const ROUNDS: u64 = 100_000;

const CASES: [(&str, Design, bool); 7] = [
    ("no `try` at all", Design::NoTry, false),
    ("never raises, table", Design::Table, false),
    ("never raises, index", Design::Index, false),
    ("never raises, block stack", Design::BlockStack, false),
    ("always raises, table", Design::Table, true),
    ("always raises, index", Design::Index, true),
    ("always raises, block stack", Design::BlockStack, true),
];

pub fn measure() -> Result<String> {
    // The difference between two runs leaves out all that is not the loop.
    let per_loop = |case| Ok(instructions(case, 2 * ROUNDS)? - instructions(case, ROUNDS)?);
    let counts = (0..CASES.len()).map(per_loop).collect::<Result<Vec<u64>>>()?;
    assert_eq!(counts[1..3], [counts[0]; 2], "a `try` that does not raise must cost nothing");

    let times = race(CASES.len(), |case| Box::new(move || run(case, ROUNDS)))?;
    let mut table = "| Loop | Instructions a round | Time |\n| --- | ---: | ---: |\n".to_owned();
    for (((title, ..), count), time) in CASES.iter().zip(counts).zip(&times) {
        writeln!(table, "| {title} | {} | {:.2}× |", count / ROUNDS, time / times[0])?;
    }
    Ok(table)
}

fn run(case: usize, rounds: u64) -> u64 {
    let (_, design, raises) = CASES[case];
    let caught = vm::run(design, raises, rounds);
    assert_eq!(caught, if raises { rounds } else { 0 });
    caught
}

pub fn run_as_child(arguments: &[String]) -> Result<()> {
    let [case, rounds] = arguments else { return Err("expected a case and its rounds".into()) };
    run(case.parse()?, rounds.parse()?);
    Ok(())
}

fn instructions(case: usize, rounds: u64) -> Result<u64> {
    callgrind::count("*vm::dispatch*", &[CHILD_FLAG, &case.to_string(), &rounds.to_string()])
}
