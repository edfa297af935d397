//! Any regions, against the oracle.

#![no_main]

#[allow(dead_code, reason = "each target uses a part")]
#[path = "../../extab-runtime/tests/runtime/oracle.rs"]
mod oracle;

use extab_runtime::{Entry, Overlap, Table, TableBuf};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let region = |three: &[u8]| {
        let [start, end, handler] = [three[0], three[1], three[2]].map(u32::from);
        Entry { start, end, target: handler % 3, depth: handler / 128, lasti: handler & 64 != 0 }
    };
    let regions: Vec<Entry> = bytes.chunks_exact(3).take(64).map(region).collect();
    // The oracle visits every offset, so huge ones can only be checked for a valid result.
    let huge = |r: &Entry| Entry { start: r.start << 23, end: r.end << 23, ..*r };
    for overlap in [Overlap::Innermost, Overlap::First] {
        oracle::compare_flattening(&regions, overlap);
        if let Ok(table) = TableBuf::from_regions(regions.iter().map(huge), overlap) {
            let table = Table::from_bytes(table.as_table().as_bytes()).unwrap();
            assert!(
                regions
                    .iter()
                    .map(huge)
                    .all(|r| r.start == r.end || table.lookup(r.start).is_some())
            );
        }
    }
});
