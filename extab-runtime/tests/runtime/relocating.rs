//! Tables for code that has been rewritten.

use extab_runtime::{Entry, ErrorKind, Table, TableBuf};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::support::{LIMIT, assert_error, bytes, entry, seeded};

const ADVICE: &str =
    "so the code was reordered; give `TableBuf::from_regions` one region for each instruction";

proptest! {
    #![proptest_config(seeded(3000))]

    /// Each instruction has a handler or none, and becomes from 0 to 3 instructions.
    #[test]
    fn each_instruction_keeps_its_handler(code in vec((0..4_u32, 0..4_u32), 1..30)) {
        let len = code.len() as u32;
        let row = |(at, &(handler, _)): (u32, &(u32, u32))| (handler > 0).then(|| entry(at..at + 1, handler * 7 % len, handler));
        let old = TableBuf::from_entries((0..).zip(&code).filter_map(row)).unwrap();
        let map = |offset: u32| code[..offset as usize].iter().map(|&(_, becomes)| becomes).sum();
        let new = old.as_table().relocate(map).unwrap();
        let handler = |entry: Entry| (entry.target, entry.depth);
        for at in 0..len {
            let expected = old.lookup(at).map(|entry| (map(entry.target), entry.depth));
            prop_assert!((map(at)..map(at + 1)).all(|offset| new.lookup(offset).map(handler) == expected));
        }
        let remaining = code.iter().filter(|&&(handler, becomes)| handler > 0 && becomes > 0);
        prop_assert_eq!(new.as_table().entries().count(), remaining.count());
    }
}

#[test]
fn reordered_code_is_told_what_to_use() {
    let table =
        TableBuf::from_entries([entry(0..1, 9, 0), entry(2..4, 9, 0), entry(6..8, 9, 0)]).unwrap();
    assert_error(
        table.as_table().relocate(|offset| if offset == 4 { 1 } else { offset }),
        ErrorKind::Conflict,
        &format!("entry 1: range 2..4 becomes 2..1, which runs backwards, {ADVICE}"),
    );
    assert_error(
        table.as_table().relocate(|offset| if offset >= 6 { offset - 3 } else { offset }),
        ErrorKind::Conflict,
        &format!(
            "entry 2 (against entry 1): range 6..8 becomes 3..5, which starts before an earlier range ends, {ADVICE}"
        ),
    );
}

#[test]
fn limits_and_bad_bytes_are_errors_and_empty_entries_go() {
    let packed = bytes("80 00 09 00  80 02 09 03");
    let table = Table::from_bytes(&packed).unwrap();
    assert_eq!(table.relocate(|offset| offset).unwrap().as_bytes(), &packed[4..]);
    let error = table.relocate(|offset| offset + LIMIT).unwrap_err();
    assert_eq!((error.kind(), error.entry()), (ErrorKind::TooLarge, Some(1)));
    let error = Table::from_trusted_bytes(&packed[..7]).relocate(|offset| offset).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Malformed);
}
