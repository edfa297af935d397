//! `CatchTable::covering` against a plain scan of the same rows.

use std::fmt::Write;
use std::hint::black_box;

use extab::{CatchTableBuf, Clause, Entry};

use crate::race::{Runner, race};
use crate::{Result, corpus};

const QUERIES: usize = 1 << 16;
const LONG_ROWS: usize = 2000;

/// The rows, and the length of their code.
type Method = (Vec<Clause<u16>>, u32);

pub fn measure() -> Result<String> {
    let methods: Vec<Method> =
        corpus::jdk_methods()?.iter().map(|method| (method.clauses(), method.code_len)).collect();
    let long = end_to_end(&methods);
    let (mut reversed, mut shuffled) = (long.clone(), long.clone());
    reversed.0.reverse();
    fastrand::Rng::with_seed(1).shuffle(&mut shuffled.0);
    let mut table = "| Speed, against a plain scan | Every clause | The first that catches anything |\n| --- | ---: | ---: |\n".to_owned();
    for (title, methods) in [
        (format!("the JDK's {} tables", methods.len()).as_str(), &methods[..]),
        ("2,000 real rows, end to end", &[long]),
        ("the same, reversed", &[reversed]),
        ("the same, shuffled", &[shuffled]),
    ] {
        writeln!(
            table,
            "| {title} | {:.2}× | {:.2}× |",
            speed::<false>(methods)?,
            speed::<true>(methods)?
        )?;
    }
    Ok(table)
}

fn end_to_end(methods: &[Method]) -> Method {
    let (mut rows, mut base) = (Vec::new(), 0);
    for (clauses, code_len) in methods {
        if rows.len() >= LONG_ROWS {
            break;
        }
        rows.extend(clauses.iter().map(|&Clause { entry, catches }| {
            let [start, end, target] = [entry.start, entry.end, entry.target].map(|at| base + at);
            Clause { entry: Entry { start, end, target, ..entry }, catches }
        }));
        base += code_len;
    }
    rows.truncate(LONG_ROWS);
    (rows, base)
}

fn speed<const FIRST: bool>(methods: &[Method]) -> Result<f64> {
    let mut random = fastrand::Rng::with_seed(1);
    let query = |_| {
        let method = random.usize(..methods.len());
        (method, random.u32(..methods[method].1))
    };
    let count = if methods.len() == 1 { QUERIES / 32 } else { QUERIES };
    let queries: Vec<(usize, u32)> = (0..count).map(query).collect();
    let runner = |position| -> Runner {
        let rows = methods.iter().map(|(rows, _)| rows.clone());
        if position == 0 {
            ask(rows.collect(), &queries, |rows, offset| {
                digest::<FIRST>(
                    rows.iter().filter(|row| row.entry.start <= offset && offset < row.entry.end),
                )
            })
        } else {
            let tables = rows.map(|rows| CatchTableBuf::new(rows).expect("no row is reversed"));
            ask(tables.collect(), &queries, |table, offset| {
                digest::<FIRST>(table.as_table().covering(offset))
            })
        }
    };
    assert_eq!(runner(0)(), runner(1)());
    let times = race(2, runner)?;
    Ok(times[0] / times[1])
}

fn ask<'a, T: 'a>(
    tables: Vec<T>,
    queries: &'a [(usize, u32)],
    search: impl Fn(&T, u32) -> u64 + 'a,
) -> Runner<'a> {
    Box::new(move || {
        let answers =
            queries.iter().map(black_box).map(|&(table, offset)| search(&tables[table], offset));
        answers.fold(0, u64::wrapping_add)
    })
}

/// It depends on the clauses' order too.
#[inline]
fn digest<'a, const FIRST: bool>(mut clauses: impl Iterator<Item = &'a Clause<u16>>) -> u64 {
    if FIRST {
        return clauses
            .find(|clause| clause.catches == 0)
            .map_or(0, |clause| clause.entry.target.into());
    }
    let mut sum = 0_u64;
    for clause in clauses {
        sum = sum.wrapping_mul(31).wrapping_add(clause.entry.target.into());
    }
    sum
}
