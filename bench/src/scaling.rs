//! Far larger inputs than real ones, to show how the time grows.

use std::fmt::Write;

use extab::{Builder, Entry, Overlap, TableBuf};

use crate::Result;
use crate::contenders::{Contender, Query, Workload};
use crate::corpus::Sample;
use crate::race::race;
use crate::speeds::{RANDOM_QUERIES, Speeds, tabulate};

const LIMIT: u32 = 1 << 30;

fn entry(start: u32, end: u32, target: u32) -> Entry {
    Entry { start, end, target, depth: target % 4, lasti: false }
}

pub fn measure_lookups() -> Result<String> {
    let spread: fn(u32, u32) -> u32 = |count, i| LIMIT / count * i;
    // The worst case for an index: all but one entry are in its last bucket.
    let clustered = |count, i| if i == 0 { 0 } else { LIMIT - 3 * (count - i) };
    let mut columns = Vec::new();
    for (title, count, start) in [
        ("100,000 spread", 100_000, spread),
        ("1,000,000 spread", 1_000_000, spread),
        ("100,000 clustered", 100_000, clustered),
        ("1,000,000 clustered", 1_000_000, clustered),
    ] {
        let entries: Vec<Entry> =
            (0..count).map(|i| entry(start(count, i), start(count, i) + 2, i)).collect();
        let bytes = TableBuf::from_entries(entries.iter().copied())?.into_bytes();
        let mut random = fastrand::Rng::with_seed(1);
        let query =
            |_| Query { table: 0, offset: start(count, random.u32(..count)) + random.u32(..3) };
        let queries = (0..RANDOM_QUERIES / 4).map(query).collect();
        let samples = &[&Sample { bytes, entries, code_len: LIMIT }];
        let contenders = [Contender::Baseline, Contender::Table, Contender::Vec, Contender::Index];
        columns.push((
            title,
            Speeds::of(&contenders, &Workload { samples, queries, repeats: 1, is_called: false })?,
        ));
    }
    tabulate(&columns)
}

pub fn measure_flattening() -> Result<String> {
    // Both list inner regions first, as `Overlap::First` needs.
    let side_by_side: fn(u32, u32) -> Entry = |_, i| entry(2 * i, 2 * i + 2, i);
    let nested = |count, i| entry(count - i - 1, count + i + 1, i);
    let mut table = "| Regions | 10,000 take | 100,000 take |\n| --- | ---: | ---: |\n".to_owned();
    for (shape, region, pieces_each) in [("side by side", side_by_side, 1), ("nested", nested, 2)] {
        for overlap in [Overlap::Innermost, Overlap::First] {
            let times = race(2, |position| {
                let count = [10_000, 100_000][position];
                let flatten = move || {
                    TableBuf::from_regions((0..count).map(|i| region(count, i)), overlap)
                        .expect("valid regions")
                };
                let pieces = flatten().as_table().entries().count() as u32;
                assert_eq!(pieces, (count - 1) * pieces_each + 1);
                Box::new(move || flatten().into_bytes().len() as u64)
            })?;
            let (milliseconds, growth) = (times[0] / 1e6, times[1] / times[0]);
            writeln!(table, "| {shape}, {overlap:?} | {milliseconds:.2} ms | {growth:.1}× that |")?;
        }
    }
    Ok(table)
}

/// `Builder::truncate`, once for each of many handlers that are open.
pub fn measure_truncating() -> Result<String> {
    let mut table =
        "| Open handlers | 10,000 take | 100,000 take |\n| --- | ---: | ---: |\n".to_owned();
    for (shape, is_descending) in
        [("each time to offset 0", false), ("one offset further back each time", true)]
    {
        let times = race(2, |position| {
            let count = [10_000, 100_000][position];
            Box::new(move || {
                let (mut builder, top) = (Builder::new(), if is_descending { count } else { 0 });
                for _ in 0..count {
                    let handler = builder.declare_inferred(false);
                    builder.enter(handler, top).expect("offsets in order");
                }
                (0..count).rev().for_each(|offset| builder.truncate(offset.min(top)));
                let left_open = builder.finish().err().and_then(|error| error.entry());
                assert_eq!(left_open, Some(count as usize - 1));
                count.into()
            })
        })?;
        let (milliseconds, growth) = (times[0] / 1e6, times[1] / times[0]);
        writeln!(table, "| {shape} | {milliseconds:.2} ms | {growth:.1}× that |")?;
    }
    Ok(table)
}
