//! The verifier on real functions, and on code that grows.

use std::fmt::Write;
use std::hint::black_box;

use extab::{CatchTableBuf, Clause, Entry, Step, Table, TableBuf};

use crate::race::{Runner, race};
use crate::steps::Instruction;
use crate::{Result, corpus};

/// All the functions' steps would not fit any cache, as one function's do in a VM.
const EVERY_NTH_FUNCTION: usize = 40;
pub const SIZES: [u32; 3] = [10_000, 100_000, 1_000_000];

type Code = (Vec<Step>, Vec<Entry>);

#[derive(Clone, Copy)]
enum Way {
    Verify,
    InPlace,
    Clauses,
}

fn runner<'a>(functions: &[Code], way: Way) -> Runner<'a> {
    let function = |(steps, rows): &Code| {
        let clauses = rows.iter().map(|&entry| Clause { entry, catches: () });
        let table = TableBuf::from_entries(rows.iter().copied());
        (steps.clone(), table, CatchTableBuf::new(clauses).expect("ranges"))
    };
    let mut functions: Vec<_> = functions.iter().map(function).collect();
    Box::new(move || {
        let sizes = functions.iter_mut().map(|(steps, table, clauses)| {
            let table = || table.as_ref().expect("flat rows").as_table();
            match way {
                Way::Verify => table().verify(steps.iter().copied()),
                Way::InPlace => table().verify_in(steps),
                Way::Clauses => clauses.as_table().verify(steps.iter().copied()),
            }
        });
        sizes.map(|size| size.expect("sound code") as u64).sum()
    })
}

pub fn measure() -> Result<String> {
    Ok(format!("{}\n{}", real_functions()?, growth()?))
}

fn real_functions() -> Result<String> {
    let functions = corpus::functions(EVERY_NTH_FUNCTION)?;
    let code = |marks_reraise: bool| -> Vec<Code> {
        let step = |(instruction, step): (&Instruction, Step)| {
            if marks_reraise || !instruction.is_reraise() {
                return step;
            }
            let [pops, pushes] = instruction.effect();
            Step::new(instruction.len, pops, pushes).stop()
        };
        let entries = |bytes| Table::from_trusted_bytes(bytes).entries().collect();
        functions
            .iter()
            .map(|f| (f.instructions.iter().zip(f.steps()).map(step).collect(), entries(&f.table)))
            .collect()
    };
    let (plain, marked) = (code(false), code(true));
    let cases = [
        ("`Table::verify`", &plain, Way::Verify),
        ("the same, with `RERAISE` as `always_raises`", &marked, Way::Verify),
        ("`CatchTable::verify`", &plain, Way::Clauses),
    ];
    let answers = cases.map(|(_, code, way)| runner(code, way)());
    assert_eq!(answers, [answers[0]; 3]);
    let copy = |(steps, _): &Code| black_box(steps.to_vec()).len() as u64;
    let times = race(cases.len() + 1, |position| match cases.get(position) {
        Some(&(_, code, way)) => runner(code, way),
        None => Box::new(|| plain.iter().map(copy).sum()),
    })?;
    let count = plain.iter().map(|(steps, _)| steps.len()).sum::<usize>() as f64;
    let mut table = format!(
        "| {} functions | An instruction | Against copying the steps |\n| --- | ---: | ---: |\n",
        functions.len(),
    );
    for ((title, ..), time) in cases.iter().zip(&times) {
        let [each, copying] = [count, times[cases.len()]].map(|unit| time / unit);
        writeln!(table, "| {title} | {each:.1} ns | {copying:.1}× |")?;
    }
    Ok(table)
}

/// Instructions are two units long, so that no offset is an index.
const NOP: Step = Step::new(2, 0, 0);
const HALT: Step = NOP.stop();

fn branch(step: Step, to: u32) -> Step {
    step.branch(2 * to, 0, 0)
}

fn row(start: u32, end: u32, target: u32) -> Entry {
    Entry { start: 2 * start, end: 2 * end, target: 2 * target, depth: 0, lasti: false }
}

fn halts(count: u32) -> Vec<Step> {
    vec![HALT; count as usize]
}

type Shape = fn(u32) -> Code;

const SHAPES: [(&str, Way, Shape); 7] = [
    ("each ends a short loop", Way::InPlace, |count| {
        let step = |i: u32| branch(NOP, i.saturating_sub(1 + i * 7 % 50));
        ((1..count).map(step).chain([HALT]).collect(), vec![])
    }),
    ("each jumps to the one before", Way::InPlace, |count| {
        ((0..count).map(|i| branch(HALT, (i + count - 1) % count)).collect(), vec![])
    }),
    ("each is the handler of the next", Way::InPlace, |count| {
        (halts(count), (2..count).map(|i| row(i, i + 1, i - 1)).collect())
    }),
    ("a third are handlers that run into one long `finally`", Way::InPlace, |count| {
        let third = count / 3;
        let repeat = |step| std::iter::repeat_n(step, third as usize - 1);
        let (jump, throw) = (branch(HALT, 2 * third), NOP.always_raises());
        let steps = repeat(NOP).chain([HALT]).chain(repeat(jump)).chain([jump]).chain(repeat(NOP));
        (steps.chain([throw]).collect(), (0..third).map(|i| row(i, i + 1, third + i)).collect())
    }),
    ("a catch table, with each in all later rows", Way::Clauses, |count| {
        (halts(count), (1..count).map(|i| row(0, i, i)).collect())
    }),
    ("the same, and each row keeps a value", Way::Clauses, |count| {
        let rows = (1..count).map(|i| Entry { depth: 1, ..row(0, i, i) });
        (vec![HALT.entry_point(2); count as usize], rows.collect())
    }),
    ("a catch table, with each handler in all earlier rows", Way::Clauses, |count| {
        (
            halts(count),
            [row(0, 1, 1)].into_iter().chain((2..count).map(|i| row(i, count, i - 1))).collect(),
        )
    }),
];

fn growth() -> Result<String> {
    let mut table =
        "| Instructions | 10,000 take | 100,000 | 1,000,000 |\n| --- | ---: | ---: | ---: |\n"
            .to_owned();
    for (title, way, shape) in SHAPES {
        let code = SIZES.map(|size| [shape(size)]);
        let times = race(code.len(), |position| runner(&code[position], way))?;
        writeln!(table, "| {title} | {} |", growth_cells(&times))?;
    }
    Ok(table)
}

/// The time for the first of `SIZES`, and how it grows with each of the others.
pub fn growth_cells(times: &[f64]) -> String {
    let [first, second] = [times[1] / times[0], times[2] / times[1]];
    format!("{:.2} ms | {first:.1}× that | {second:.1}× that", times[0] / 1e6)
}
