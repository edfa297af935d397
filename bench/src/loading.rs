//! What it costs to take in a table: time to validate or index it, and memory to keep it.
//!
//! RustPython's decoder does not do the same job as `Table::from_bytes`: it allocates its result, and
//! validates less. "Bytes a table" is the `size_of` the type, without what it points to.

use std::hint::black_box;

use extab::__private::Layout;
use extab::{Entry, IndexBuf, Table};
use rustpython_compiler_core::bytecode::decode_exception_table;

use crate::Result;
use crate::corpus::{self, Sample};
use crate::race::{Runner, race};

pub fn measure() -> Result<String> {
    let (samples, _) = corpus::load()?;
    let index = |bytes: &[u8]| IndexBuf::new(Table::from_trusted_bytes(bytes));
    let mut index_bytes = 0;
    for Sample { bytes, entries, .. } in &samples {
        let decoded = decode_exception_table(bytes).into_iter().map(|e| (e.start, e.end));
        assert!(decoded.eq(entries.iter().map(|e| (e.start, e.end))));
        assert!(Table::from_bytes(bytes)?.entries().eq(entries.iter().copied()));
        index_bytes += heap_bytes_of_index(Table::from_trusted_bytes(bytes));
    }
    let times = race(3, |position| match position {
        0 => over(&samples, decode_exception_table),
        1 => over(&samples, |bytes| Table::from_bytes(bytes).is_ok()),
        _ => over(&samples, index),
    })?;

    let entries = samples.iter().map(|sample| sample.entries.len()).sum::<usize>() as f64;
    let packed_bytes = samples.iter().map(|sample| sample.bytes.len()).sum::<usize>() as f64;
    Ok(format!(
        "| | Speed | Bytes an entry | Bytes a table |\n| --- | ---: | ---: | ---: |\n\
         | RustPython's decode_exception_table | 1.00× ({:.1} ns an entry) | | |\n\
         | Table::from_bytes | {:.2}× | {:.1} | {} |\n\
         | IndexBuf::new | {:.2}× | {:.1} | {} |\n\
         | Vec<Entry> | | {} | {} |\n",
        times[0] / entries,
        times[0] / times[1],
        packed_bytes / entries,
        size_of::<Table>(),
        times[0] / times[2],
        index_bytes as f64 / entries,
        size_of::<IndexBuf>(),
        size_of::<Entry>(),
        size_of::<Vec<Entry>>(),
    ))
}

/// A counting allocator could tell too, but would slow the contenders that allocate.
fn heap_bytes_of_index(table: Table) -> usize {
    Layout::of(table).words * 8
}

fn over<'a, T>(samples: &'a [Sample], load: impl Fn(&[u8]) -> T + 'a) -> Runner<'a> {
    Box::new(move || {
        for sample in samples {
            black_box(load(&sample.bytes));
        }
        0
    })
}
