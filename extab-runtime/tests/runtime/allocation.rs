//! What must not allocate, under a counting allocator.

use std::hint::black_box;
use std::io::Write;

use allocation_counter::measure;
use extab_runtime::{Entry, IndexBuf, Overlap, Scratch, Step, Table, TableBuf};

use crate::support::entry;

fn entries() -> Vec<Entry> {
    (0..100).map(|i| entry(3 * i..3 * i + 2, 400 + i, i)).collect()
}

#[test]
fn the_counter_counts() {
    assert!(measure(|| drop(black_box(TableBuf::from_entries(entries())))).count_total > 0);
}

#[test]
fn reading_and_reporting_allocate_nothing() {
    let bytes = TableBuf::from_entries(entries()).unwrap().into_bytes();
    let index = IndexBuf::new(Table::from_trusted_bytes(&bytes));
    let counted = measure(|| {
        let table = Table::from_bytes(black_box(&bytes)).unwrap();
        assert_eq!(table.check_bounds(500, 100), Ok(()));
        assert_eq!(table.entries().count(), 100);
        assert_eq!((0..400).filter_map(|offset| table.lookup(offset)).count(), 200);
        assert_eq!((0..400).filter_map(|offset| index.lookup(offset)).count(), 200);
        assert_eq!(table.verify_in(&mut [Step::new(1, 0, 0).stop(); 500]), Ok(100));
        let error = Table::from_bytes(&bytes[1..]).unwrap_err();
        write!(&mut [0; 8192][..], "{error}{table}{}", table.dis()).unwrap();
    });
    assert_eq!(counted.count_total, 0);
}

#[test]
fn packing_and_flattening_into_buffers_allocate_nothing() {
    let entries = entries();
    let counted = measure(|| {
        let (mut first, mut second, mut scratch) = ([0; 800], [0; 800], [Scratch::new(); 100]);
        let packed = Table::from_entries_in(&entries, &mut first).unwrap();
        assert_eq!(
            Table::from_regions_in(&entries, Overlap::First, &mut scratch, &mut second),
            Ok(packed)
        );
    });
    assert_eq!(counted.count_total, 0);
}
