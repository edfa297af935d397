//! Catch tables, against a plain scan.

use extab_runtime::{CatchTable, CatchTableBuf, Clause, Entry, ErrorKind};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::support::{assert_error, entry, lasti, seeded};

fn numbered(rows: impl IntoIterator<Item = Entry>) -> Vec<Clause<usize>> {
    rows.into_iter().zip(0..).map(|(entry, catches)| Clause { entry, catches }).collect()
}

proptest! {
    #![proptest_config(seeded(500))]

    /// Rows drift along the code, as a compiler's do, and cross, repeat, hide each other or are empty.
    #[test]
    fn covering_is_a_plain_scan(shapes in vec((0..12_u32, 0..6_u32, 0..40_u32), 0..200), drift in 0..3_u32) {
        let row = |(i, &(start, len, odd)): (u32, &(u32, u32, u32))| {
            let start = if odd == 0 { start } else { start + i * drift / 2 };
            entry(start..start + if odd == 1 { 20 * len } else { len }, odd % 3, 0)
        };
        let clauses = numbered((0..).zip(&shapes).map(row));
        let table = CatchTableBuf::new(clauses.clone()).unwrap();
        prop_assert_eq!(table.as_table().clauses(), &clauses[..]);
        for offset in (0..330).chain([u32::MAX]) {
            let scan = clauses.iter().filter(|c| (c.entry.start..c.entry.end).contains(&offset));
            let mut covering = table.as_table().covering(offset);
            prop_assert!(covering.by_ref().eq(scan));
            prop_assert!(covering.next().is_none());
        }
    }
}

#[test]
fn any_numbers_will_do_but_a_reversed_range() {
    let far = numbered([entry(u32::MAX - 1..u32::MAX, u32::MAX, u32::MAX); 40]);
    let table = CatchTableBuf::new(far).unwrap();
    assert_eq!([u32::MAX - 1, u32::MAX].map(|at| table.as_table().covering(at).count()), [40, 0]);
    assert_eq!(table.as_table().check_bounds(1 << 32, 1 << 32), Ok(()));
    assert!(table.as_table().check_bounds(1 << 32, (1 << 32) - 1).is_err());
    let reversed = Entry { start: 8, ..entry(0..4, 9, 0) };
    assert_error(
        CatchTableBuf::new(numbered([entry(4..4, 9, 0), reversed])),
        ErrorKind::InvalidRange,
        "clause 1: range 8..4 ends before it starts; give the start and then the end, not a length",
    );
}

#[test]
fn bounds_hold_for_hidden_rows_too() {
    let table =
        CatchTableBuf::new(numbered([entry(0..8, 8, 0), lasti(entry(0..8, 9, 1))])).unwrap();
    assert_eq!(table.as_table().check_bounds(10, 3), Ok(()));
    assert_error(
        table.as_table().check_bounds(9, 3),
        ErrorKind::OutOfBounds,
        "clause 1: target 9 is outside the code: code_len is 9, and a target must be below that",
    );
    assert_eq!(table.as_table().check_bounds(10, 2).unwrap_err().entry(), Some(1));
    assert_eq!(table.as_table().check_bounds(7, 3).unwrap_err().entry(), Some(0));
}

#[test]
fn what_is_caught_needs_no_trait_and_searching_allocates_nothing() {
    struct Class;
    let clause = |i| Clause { entry: entry(i..i + 2, 0, 0), catches: Class };
    let owner = CatchTableBuf::new((0..100).map(clause)).unwrap();
    let table = owner.as_table();
    let counted = allocation_counter::measure(|| {
        assert_eq!([table, table].map(|copy| copy.covering(64).count()), [2, 2]);
    });
    assert_eq!(counted.count_total, 0);
    assert!(CatchTable::<Class>::default().clauses().is_empty());
}

#[test]
fn tables_compare_and_print_by_their_clauses() {
    let table = CatchTableBuf::new(numbered([entry(0..8, 9, 0)])).unwrap();
    assert_eq!(Clone::clone(&table.as_table()), table.clone().as_table());
    assert_ne!(table.as_table(), CatchTableBuf::default().as_table());
    assert_eq!(format!("{table:?}"), format!("CatchTable {:?}", table.as_table().clauses()));
}
