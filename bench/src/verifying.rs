//! The verifier on real functions, and on code that grows, beside that of the last release.

use std::fmt::Write;
use std::hint::black_box;

use extab::{Entry, Step, Table};

use crate::race::{Runner, race};
use crate::steps::Instruction;
use crate::{Result, corpus};

/// All the functions' steps would not fit any cache, as one function's do in a VM.
const EVERY_NTH_FUNCTION: usize = 40;
pub const SIZES: [u32; 3] = [10_000, 100_000, 1_000_000];

/// A step, in the terms that both versions have.
#[derive(Clone, Copy)]
struct Plain {
    len: u32,
    effect: [u32; 2],
    branch: Option<[u32; 3]>,
    stops: bool,
    entry_point: Option<u32>,
    /// The release takes it for any other instruction that stops.
    always_raises: bool,
}

type Code = (Vec<Plain>, Vec<Entry>);

#[derive(Clone, Copy)]
enum Way {
    Verify,
    InPlace,
    Clauses,
}

/// A function that makes a runner with the types of one version.
macro_rules! runner {
    ($name:ident, $version:ident, $throw:ident) => {
        fn $name<'a>(functions: &[Code], way: Way) -> Runner<'a> {
            use $version::{CatchTableBuf, Clause, Entry, Step, TableBuf};
            let step = |it: &Plain| {
                let mut step = Step::new(it.len, it.effect[0], it.effect[1]);
                step = it.branch.map_or(step, |[to, pops, pushes]| step.branch(to, pops, pushes));
                step = it.entry_point.map_or(step, |depth| step.entry_point(depth));
                step = if it.always_raises { step.$throw() } else { step };
                if it.stops { step.stop() } else { step }
            };
            let function = |(steps, rows): &Code| {
                let rows = rows.iter().map(|&extab::Entry { start, end, target, depth, lasti }| {
                    Entry { start, end, target, depth, lasti }
                });
                let clauses = rows.clone().map(|entry| Clause { entry, catches: () });
                let steps: Vec<Step> = steps.iter().map(step).collect();
                (steps, TableBuf::from_entries(rows), CatchTableBuf::new(clauses).expect("ranges"))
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
    };
}
runner!(today, extab, always_raises);
runner!(release, released, stop);

pub fn measure() -> Result<String> {
    Ok(format!("{}\n{}", real_functions()?, growth()?))
}

fn real_functions() -> Result<String> {
    let functions = corpus::functions(EVERY_NTH_FUNCTION)?;
    let steps: Vec<Vec<Step>> = functions.iter().map(|function| function.steps()).collect();
    let code = |marks_reraise: bool| -> Vec<Code> {
        let plain = |it: &Instruction| Plain {
            len: it.len,
            effect: it.effect(),
            branch: it.branch(),
            stops: it.stops(),
            entry_point: None,
            always_raises: marks_reraise && it.is_reraise(),
        };
        let entries = |bytes| Table::from_trusted_bytes(bytes).entries().collect();
        functions
            .iter()
            .map(|f| (f.instructions.iter().map(plain).collect(), entries(&f.table)))
            .collect()
    };
    let (plain, marked) = (code(false), code(true));
    assert_eq!(today(&marked, Way::Verify)(), release(&plain, Way::Verify)());
    let times = race(6, |position| match position {
        0 => Box::new(|| steps.iter().map(|steps| black_box(steps.to_vec()).len() as u64).sum()),
        1 => today(&plain, Way::Verify),
        2 => release(&plain, Way::Verify),
        3 => today(&marked, Way::Verify),
        4 => today(&plain, Way::Clauses),
        _ => release(&plain, Way::Clauses),
    })?;
    let count = steps.iter().map(Vec::len).sum::<usize>() as f64;
    let mut table = format!(
        "| {} functions | An instruction | Against copying the steps | Against {} |\n| --- | ---: | ---: | ---: |\n",
        functions.len(),
        released::COMMIT,
    );
    for (title, ours, theirs) in [
        ("`Table::verify`", 1, 2),
        ("the same, with `RERAISE` as `always_raises`", 3, 2),
        ("`CatchTable::verify`", 4, 5),
    ] {
        let [each, copying, before] =
            [count, times[0], times[theirs]].map(|unit| times[ours] / unit);
        writeln!(table, "| {title} | {each:.1} ns | {copying:.1}× | {before:.2}× |")?;
    }
    Ok(table)
}

/// Instructions are two units long, so that no offset is an index.
const NOP: Plain = Plain {
    len: 2,
    effect: [0, 0],
    branch: None,
    stops: false,
    entry_point: None,
    always_raises: false,
};
const HALT: Plain = Plain { stops: true, ..NOP };

fn branch(step: Plain, to: u32) -> Plain {
    Plain { branch: Some([2 * to, 0, 0]), ..step }
}

fn row(start: u32, end: u32, target: u32) -> Entry {
    Entry { start: 2 * start, end: 2 * end, target: 2 * target, depth: 0, lasti: false }
}

fn halts(count: u32) -> Vec<Plain> {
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
    ("a third are handlers that run into one long cleanup", Way::InPlace, |count| {
        let third = count / 3;
        let repeat = |step| std::iter::repeat_n(step, third as usize - 1);
        let (jump, throw) = (branch(HALT, 2 * third), Plain { always_raises: true, ..HALT });
        let steps = repeat(NOP).chain([HALT]).chain(repeat(jump)).chain([jump]).chain(repeat(NOP));
        (steps.chain([throw]).collect(), (0..third).map(|i| row(i, i + 1, third + i)).collect())
    }),
    ("a catch table, with each in all later rows", Way::Clauses, |count| {
        (halts(count), (1..count).map(|i| row(0, i, i)).collect())
    }),
    ("the same, and each row keeps a value", Way::Clauses, |count| {
        let rows = (1..count).map(|i| Entry { depth: 1, ..row(0, i, i) });
        (vec![Plain { entry_point: Some(2), ..HALT }; count as usize], rows.collect())
    }),
    ("a catch table, with each handler in all earlier rows", Way::Clauses, |count| {
        (
            halts(count),
            [row(0, 1, 1)].into_iter().chain((2..count).map(|i| row(i, count, i - 1))).collect(),
        )
    }),
];

fn growth() -> Result<String> {
    let mut table = format!(
        "| Instructions | 10,000 take | 100,000 | 1,000,000 | Against {}, at 100,000 |\n| --- | ---: | ---: | ---: | ---: |\n",
        released::COMMIT,
    );
    for (title, way, shape) in SHAPES {
        let code = SIZES.map(|size| [shape(size)]);
        assert_eq!(today(&code[0], way)(), release(&code[0], way)());
        let times = race(4, |position| match code.get(position) {
            Some(code) => today(code, way),
            None => release(&code[1], way),
        })?;
        writeln!(table, "| {title} | {} | {:.2}× |", growth_cells(&times), times[1] / times[3])?;
    }
    Ok(table)
}

/// The time for the first of `SIZES`, and how it grows with each of the others.
pub fn growth_cells(times: &[f64]) -> String {
    let [first, second] = [times[1] / times[0], times[2] / times[1]];
    format!("{:.2} ms | {first:.1}× that | {second:.1}× that", times[0] / 1e6)
}
