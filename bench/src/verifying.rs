//! The verifier on real functions, and on code that grows.

use std::fmt::Write;
use std::hint::black_box;

use extab::{CatchTableBuf, Clause, Entry, Step, Table, TableBuf};

use crate::race::{Runner, race};
use crate::{Result, corpus};

/// All the functions' steps would not fit any cache, as one function's do in a VM.
const EVERY_NTH_FUNCTION: usize = 40;
const SIZES: [u32; 3] = [10_000, 100_000, 1_000_000];

pub fn measure() -> Result<String> {
    Ok(format!("{}\n{}", real_functions()?, growth()?))
}

fn real_functions() -> Result<String> {
    let functions = corpus::functions(EVERY_NTH_FUNCTION)?;
    let code: Vec<(Table, Vec<Step>)> =
        functions.iter().map(|f| (Table::from_trusted_bytes(&f.table), f.steps())).collect();
    for (function, (table, steps)) in functions.iter().zip(&code) {
        assert!(table.verify(steps.iter().copied())? <= function.stack_size);
    }
    fn over<'a, T>(
        code: &'a [(Table, Vec<Step>)],
        job: impl Fn(Table, &[Step]) -> T + 'a,
    ) -> Runner<'a> {
        Box::new(move || {
            code.iter().map(|(table, steps)| black_box(job(*table, steps))).fold(0, |n, _| n + 1)
        })
    }
    let times = race(2, |position| match position {
        0 => over(&code, |_, steps| steps.to_vec()),
        _ => over(&code, |table, steps| table.verify(steps.iter().copied()).is_ok()),
    })?;
    let count = code.iter().map(|(_, steps)| steps.len()).sum::<usize>() as f64;
    Ok(format!(
        "{} functions. `Table::verify` takes {:.1} ns an instruction, {:.1}× as long as copying the \
         same steps into a `Vec`.\n",
        code.len(),
        times[1] / count,
        times[1] / times[0],
    ))
}

fn row(start: u32, end: u32, target: u32) -> Entry {
    Entry { start, end, target, depth: 0, lasti: false }
}

type Shape = fn(u32) -> (Vec<Step>, Vec<Entry>);

/// Instructions are two units long, so that no offset is an index.
fn growth() -> Result<String> {
    const NOP: Step = Step::new(2, 0, 0);
    let loops: Shape = |count| {
        let step = |i: u32| NOP.branch(2 * i.saturating_sub(1 + i * 7 % 50), 0, 0);
        ((1..count).map(step).chain([NOP.stop()]).collect(), vec![])
    };
    // Each is reached only from the one after it.
    let backwards: Shape = |count| {
        let step = |i: u32| NOP.stop().branch(2 * ((i + count - 1) % count), 0, 0);
        ((0..count).map(step).collect(), vec![])
    };
    let chain: Shape = |count| {
        let rows = (2..count).map(|i| row(2 * i, 2 * i + 2, 2 * i - 2));
        (vec![NOP.stop(); count as usize], rows.collect())
    };
    let nest: Shape = |count| {
        (vec![NOP.stop(); count as usize], (1..count).map(|i| row(0, 2 * i, 2 * i)).collect())
    };
    let mut table =
        "| Instructions | 10,000 take | 100,000 | 1,000,000 |\n| --- | ---: | ---: | ---: |\n"
            .to_owned();
    for (title, shape, is_flat) in [
        ("each ends a short loop", loops, true),
        ("each jumps to the one before", backwards, true),
        ("each is the handler of the next", chain, true),
        ("a catch table, with each in all later rows", nest, false),
    ] {
        let times = race(SIZES.len(), |position| {
            let (mut steps, rows) = shape(SIZES[position]);
            if is_flat {
                let table = TableBuf::from_entries(rows).expect("flat rows");
                return Box::new(move || {
                    table.as_table().verify_in(&mut steps).expect("sound") as u64
                });
            }
            let clauses = rows.into_iter().map(|entry| Clause { entry, catches: () });
            let table = CatchTableBuf::new(clauses).expect("no row is reversed");
            Box::new(move || table.as_table().verify(steps.iter().copied()).expect("sound") as u64)
        })?;
        let [first, second] = [times[1] / times[0], times[2] / times[1]];
        writeln!(
            table,
            "| {title} | {:.2} ms | {first:.1}× that | {second:.1}× that |",
            times[0] / 1e6
        )?;
    }
    Ok(table)
}
