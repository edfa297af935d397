//! The usual traits, on every type that can have them.

use std::collections::HashSet;
use std::fmt::{Debug, Display};
use std::hash::{BuildHasher, Hash, RandomState};
use std::iter::FusedIterator;

use extab_runtime::*;

use crate::support::entry;

/// Each of `different` equals its clone, and no other.
fn are_keys<T: Clone + Debug + Eq + Hash + Send + Sync>(different: [T; 2]) {
    let set: HashSet<T> = different.iter().chain(&different).cloned().collect();
    assert_eq!(set.len(), 2, "{different:?}");
}

#[test]
fn values_are_keys() {
    let entries = [entry(0..1, 2, 0), entry(0..1, 3, 0)];
    let tables = entries.map(|entry| TableBuf::from_entries([entry]).unwrap());
    let catches = entries.map(|entry| CatchTableBuf::new([Clause { entry, catches: 1 }]).unwrap());
    let indexes = tables.each_ref().map(|table| IndexBuf::new(table.as_table()));
    are_keys(catches.each_ref().map(CatchTableBuf::as_table));
    are_keys(indexes.each_ref().map(IndexBuf::as_index));
    are_keys(tables.each_ref().map(|table| table.as_table().check_bounds(1, 1).unwrap_err()));
    are_keys([Step::new(1, 0, 0), Step::new(1, 0, 0).stop()]);
    are_keys([UnwindError::Uncaught(1), UnwindError::Uncaught(2)]);
    are_keys([Block::Leave(1), Block::Enter { target: 1, lasti: false }]);
    are_keys(catches);
    are_keys(indexes);
    assert!(entries.is_sorted() && entry(0..9, 9, 9) < entry(1..2, 0, 0));
}

#[test]
fn what_is_equal_hashes_alike_whatever_its_layout() {
    let with_empty = Table::from_bytes(&[0x80, 0, 9, 0, 0x80, 1, 2, 0]).unwrap();
    let padded = Table::from_bytes(&[0x80, 1, 0x40, 2, 0]).unwrap();
    let ([one, other], hasher) = ([with_empty, padded].map(IndexBuf::new), RandomState::new());
    assert_eq!((hasher.hash_one(&one), &one), (hasher.hash_one(&other), &other));
}

#[test]
fn an_owned_table_answers_as_its_view_does() {
    let entries = [entry(0..4, 9, 0), entry(4..6, 8, 1)];
    let table = TableBuf::from_entries(entries).unwrap();
    assert_eq!(table.to_string(), "0..4 => 9 [0],\n4..6 => 8 [1],\n");
    assert!(table.entries().eq(entries));

    let clauses = [entry(0..4, 9, 0), entry(4..6, 8, 1), entry(2..6, 7, 0)];
    let catches = CatchTableBuf::new(clauses.map(|entry| Clause { entry, catches: () })).unwrap();
    assert!(catches.covering(3).map(|clause| clause.entry.target).eq([9, 7]));
}

#[test]
fn what_has_no_name_can_be_copied_and_printed() {
    struct Opaque;
    fn twice(found: impl FusedIterator + Clone + Debug + Send) -> (String, usize) {
        (format!("{found:?}"), found.clone().chain(found).count())
    }
    fn shown(text: impl Display + Debug + Copy) -> String {
        text.to_string()
    }
    let table = CatchTableBuf::new([Clause { entry: entry(0..4, 9, 0), catches: Opaque }]).unwrap();
    assert_eq!(twice(table.as_table().covering(3)), ("Covering { offset: 3, .. }".into(), 2));
    assert_eq!(shown(Table::default().dis()), "");
}
