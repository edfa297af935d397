//! The verifier on CPython's own code, whole and damaged.

use std::collections::BTreeMap;

use extab::{Entry, Flow, Step, Table, TableBuf};

use crate::code_oracle::{self, Op};
use crate::python::Python;
use crate::statements;
use crate::steps::{self, Function, Instruction};

const FIELDS: [&str; 5] = ["start", "end", "target", "depth", "lasti"];

/// Verifies the function, which must have no warning, and says why its stack size is what it is.
fn account_for(function: &Function) -> &'static str {
    let name = format!("{} of Python {}", function.name, function.python);
    let (table, steps) = (Table::from_bytes(&function.table).unwrap(), function.steps());
    let stack_size = table.verify(steps.clone()).unwrap_or_else(|error| panic!("{name}: {error}"));
    assert_eq!(Flow::from_entries(table.entries(), steps.clone()).warnings(), Ok(vec![]), "{name}");
    let is_dead = |at: usize| {
        let mut greedy = steps.clone();
        greedy[at] = Step::new(steps[at].len(), u32::MAX, 0);
        table.verify(greedy).is_ok()
    };
    if stack_size == function.stack_size {
        "the same stack size"
    } else if (stack_size, function.stack_size) == (0, 1) {
        "no stack, where CPython reserves one slot"
    } else if stack_size < function.stack_size && (0..steps.len()).any(is_dead) {
        "less, with dead code that CPython counts"
    } else {
        panic!("{name} needs {stack_size}, but co_stacksize is {}", function.stack_size)
    }
}

/// The table with one field of one entry off by one instruction or one value, if that is a table.
fn damaged(function: &Function, field: &str, choice: usize) -> Option<TableBuf> {
    let mut entries: Vec<Entry> = Table::from_bytes(&function.table).unwrap().entries().collect();
    let ends = function.instructions.iter().scan(0, |end, instruction| {
        *end += instruction.len;
        Some(*end)
    });
    let offsets: Vec<u32> = [0].into_iter().chain(ends).collect();
    let slip = if choice % 2 == 0 { 1 } else { -1 };
    let neighbour = |offset| {
        offsets.get(offsets.binary_search(&offset).unwrap().checked_add_signed(slip)?).copied()
    };
    let index = (choice / 2).checked_rem(entries.len())?;
    let entry = &mut entries[index];
    match field {
        "start" => entry.start = neighbour(entry.start)?,
        "end" => entry.end = neighbour(entry.end)?,
        "target" => entry.target = neighbour(entry.target)?,
        "depth" => entry.depth = entry.depth.checked_add_signed(slip as i32)?,
        _ => entry.lasti ^= true,
    }
    TableBuf::from_entries(entries).ok()
}

/// A slip that is not refused must leave a consistent program, by the naive verifier.
fn is_refused(function: &Function, table: Table) -> bool {
    let Ok(stack_size) = table.verify(function.steps()) else { return true };
    let op = |instruction: &Instruction| Op {
        len: instruction.len,
        pops: instruction.effect()[0],
        pushes: instruction.effect()[1],
        stops: instruction.stops(),
        raises: instruction.may_raise(),
        always_raises: instruction.is_reraise(),
        receives: 1,
        entry_point: None,
        targets: instruction.branch().into_iter().collect(),
        has_branch: true,
    };
    let ops: Vec<Op> = function.instructions.iter().map(op).collect();
    let rows: Vec<Entry> = table.entries().collect();
    assert_eq!(code_oracle::verify(&ops, &rows), Ok(stack_size), "{}", function.name);
    false
}

/// Returns how many mistakes in each field were refused, and how many were tried.
fn check(title: &str, functions: impl Iterator<Item = Function>) -> [(u32, u32); 5] {
    let mut causes = BTreeMap::<_, usize>::new();
    let mut slips = [(0_u32, 0_u32); 5];
    for (choice, function) in functions.enumerate() {
        *causes.entry(account_for(&function)).or_default() += 1;
        for (field, (refused, tried)) in FIELDS.iter().zip(&mut slips) {
            if let Some(table) = damaged(&function, field, choice) {
                *refused += u32::from(is_refused(&function, table.as_table()));
                *tried += 1;
            }
        }
    }
    let count: usize = causes.values().sum();
    println!("{title}: {count} functions verify: {causes:?}");
    for (field, (refused, tried)) in FIELDS.iter().zip(slips) {
        println!("  a slip in {field}: {refused} of {tried} refused");
        assert!(refused > 0);
    }
    assert!(causes["the same stack size"] * 10 > count * 9);
    slips
}

#[test]
fn the_sample() {
    let refused = check("The sample", steps::parse(include_str!("steps.jsonl")));
    assert_eq!(refused, [(6, 70), (23, 77), (73, 90), (72, 80), (63, 90)]);
}

#[test]
#[ignore = "needs Python 3.11 or later"]
fn every_function_of_the_standard_library() {
    for python in Python::all() {
        let lines = python.run(&["tools/dump_steps.py"]);
        assert!(lines.lines().count() > 5000);
        let refused = check(&format!("Python {}", python.version), steps::parse(&lines));
        // This is what `docs/verify.md` says of these counts.
        let is_mostly_found = refused.map(|(refused, tried)| refused * 2 > tried);
        assert_eq!(is_mostly_found[..4], [false, false, true, true], "{FIELDS:?}");
    }
}

#[test]
#[ignore = "needs Python 3.11 or later"]
fn every_form_of_statement() {
    for python in Python::all() {
        let causes: Vec<_> =
            steps::parse(&statements::dumped(&python)).map(|it| account_for(&it)).collect();
        assert!(causes.len() > 20, "Python {}", python.version);
    }
}
