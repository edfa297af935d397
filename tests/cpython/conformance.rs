//! What must hold for every table that CPython made.

use std::collections::HashMap;

use extab::{Builder, Entry, Error, IndexBuf, Table, TableBuf};

use crate::dump::Dumped;
use crate::scratch::compile_tables;

/// Whether this version's `dis` prints offsets, not labels.
pub fn dis_has_offsets(python: &str) -> bool {
    python.starts_with("3.11.") || python.starts_with("3.12.")
}

pub fn check_runtime(dumped: &Dumped) {
    let name = format!("Python {}, {}", dumped.python, dumped.name);
    let expected = dumped.entries();
    let table = Table::from_bytes(&dumped.bytes).expect(&name);
    assert_eq!(table.entries().collect::<Vec<_>>(), expected, "{name}");
    assert_eq!(
        TableBuf::from_entries(table.entries()).expect(&name).into_bytes(),
        dumped.bytes,
        "{name}"
    );
    assert_eq!(replay(&expected).expect(&name).into_bytes(), dumped.bytes, "{name}");
    assert_eq!(table.check_bounds(dumped.code_len as usize, dumped.stack_size), Ok(()), "{name}");
    if dis_has_offsets(&dumped.python) {
        assert_eq!(table.dis().to_string(), dumped.dis, "{name}");
    }
    let index = IndexBuf::new(table);
    for offset in 0..=dumped.code_len {
        let covering = expected.iter().copied().find(|e| (e.start..e.end).contains(&offset));
        assert_eq!(
            [table.lookup(offset), index.lookup(offset)],
            [covering; 2],
            "{name} at {offset}"
        );
    }
}

/// Does what a compiler would: one handler for each target, entered as often as needed.
fn replay(entries: &[Entry]) -> Result<TableBuf, Error> {
    let mut builder = Builder::new();
    let mut handlers = HashMap::new();
    for &Entry { start, end, target, depth, lasti } in entries {
        let handler = *handlers
            .entry((target, depth, lasti))
            .or_insert_with(|| builder.declare(depth, lasti));
        builder.enter(handler, start)?;
        builder.leave(handler, end)?;
    }
    for ((target, ..), handler) in handlers {
        builder.bind(handler, target)?;
    }
    builder.finish()
}

/// Compiles each table from range rows, and from `dis` rows: Python's own where they have offsets.
pub fn check_macro(package: &str, tables: &[Dumped]) {
    let both_forms = |dumped: &Dumped| {
        let options =
            format!("#![code_len = {}] #![stack_size = {}]", dumped.code_len, dumped.stack_size);
        let ranges: String = dumped.entries().iter().map(|entry| format!("{entry},\n")).collect();
        let dis = if dis_has_offsets(&dumped.python) {
            dumped.dis.clone()
        } else {
            Table::from_trusted_bytes(&dumped.bytes).dis().to_string()
        };
        [format!("{options}\n{ranges}"), format!("{options}\n{dis}")]
    };
    let inputs: Vec<String> = tables.iter().flat_map(both_forms).collect();
    for (dumped, compiled) in tables.iter().zip(compile_tables(package, "", &inputs).chunks(2)) {
        assert_eq!(compiled, [&dumped.bytes[..]; 2], "Python {}, {}", dumped.python, dumped.name);
    }
}
