//! Tables whose shape is hard on an index, or on the search of packed bytes.

use allocation_counter::measure;
use extab_runtime::{Entry, Index, IndexBuf, Table, TableBuf, index};

use crate::support::{LIMIT, entry, lasti};

/// Each entry is one offset long, and every other offset is a gap.
fn shapes(count: u32) -> [Vec<Entry>; 5] {
    let at = |start: &dyn Fn(u32) -> u32| {
        (0..count).map(|i| entry(start(i)..start(i) + 1, i, 0)).collect()
    };
    [
        at(&|i| 2 * i),
        at(&|i| 4 * i + 2),
        at(&|i| LIMIT / count * i),
        at(&|i| LIMIT - 2 * (count - i)),
        at(&|i| if i + 1 < count { 2 * i } else { LIMIT - 1 }),
    ]
}

const COUNTS: [u32; 13] = [1, 2, 3, 4, 5, 9, 170, 171, 172, 200, 256, 1025, 20_000];

#[test]
fn spread_and_clustered_entries_are_all_found() {
    for entries in COUNTS.into_iter().flat_map(shapes) {
        let table = TableBuf::from_entries(entries.iter().copied()).unwrap();
        let (table, index) = (table.as_table(), IndexBuf::new(table.as_table()));
        for entry in entries {
            assert_eq!([table.lookup(entry.start), index.lookup(entry.start)], [Some(entry); 2]);
            assert_eq!([table.lookup(entry.end), index.lookup(entry.end)], [None; 2]);
        }
    }
}

#[test]
fn an_index_holds_at_most_twenty_bytes_an_entry_and_twelve() {
    for entries in COUNTS.into_iter().flat_map(shapes) {
        let table = TableBuf::from_entries(entries.iter().copied()).unwrap();
        let counted = measure(|| drop(std::hint::black_box(IndexBuf::new(table.as_table()))));
        assert!((1..=20 * entries.len() as u64 + 12).contains(&counted.bytes_total), "{counted:?}");
    }
}

#[test]
fn up_to_170_entries_of_small_numbers_take_twelve_bytes_each() {
    for count in [2, 30, 170] {
        let entries = (0..count).map(|i| entry(4 * i + 2..4 * i + 3, 65_535, 0));
        let index = IndexBuf::new(TableBuf::from_entries(entries).unwrap().as_table());
        assert_eq!(format!("{index:?}"), format!("Index {{ bytes: {}, .. }}", 12 * count));
    }
}

#[test]
fn no_number_is_cut_to_sixteen_bits() {
    for n in [65_535, 65_536, 65_537] {
        for entries in [
            vec![entry(5..n, 0, 0)],
            vec![entry(5..n, n, 0)],
            vec![entry(0..1, n, n / 2)],
            vec![entry(0..1, n, 0), entry(1..2, 0, 0)],
            vec![Entry { lasti: n % 2 == 1, ..entry(0..1, 0, n / 2) }],
        ] {
            let table = TableBuf::from_entries(entries.iter().copied()).unwrap();
            let index = IndexBuf::new(table.as_table());
            assert!(entries.iter().all(|&entry| index.lookup(entry.end - 1) == Some(entry)));
        }
    }
}

#[test]
fn the_macro_builds_one_at_compile_time() {
    static TABLE: Table = Table::from_trusted_bytes(&[132, 28, 38, 0, 162, 0, 1, 0, 166, 2, 48, 3]);
    static FAST: Index = index!(TABLE);
    const FOUND: Option<Entry> = FAST.lookup(39);
    assert_eq!(FOUND, Some(lasti(entry(38..40, 48, 1))));
    for offset in 0..50 {
        assert_eq!(FAST.lookup(offset), TABLE.lookup(offset));
    }
    let printed = [format!("{FAST:?}"), format!("{:?}", IndexBuf::new(TABLE))];
    assert_eq!(printed, ["Index { bytes: 24, .. }"; 2]);
}

#[test]
fn an_empty_index_finds_nothing() {
    let owned = IndexBuf::default();
    for index in [index!(Table::from_trusted_bytes(&[])), Index::default(), owned.as_index()] {
        assert_eq!([0, 1, u32::MAX].map(|offset| index.lookup(offset)), [None; 3]);
    }
}
