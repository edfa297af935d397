//! Entries to bytes, against known bytes: a round trip would hide most faults.

use extab_runtime::{Entry, ErrorKind, Table, TableBuf};

use crate::oracle;
use crate::support::{LIMIT, assert_error, bytes, entry, lasti};

#[track_caller]
fn assert_packs(entries: &[Entry], expected: &[u8]) {
    assert_eq!(TableBuf::from_entries(entries.iter().copied()).unwrap().into_bytes(), expected);
    let mut exact = vec![0xff; expected.len()];
    assert_eq!(Table::from_entries_in(entries, &mut exact).unwrap().as_bytes(), expected);
    let table = Table::from_bytes(expected).unwrap();
    assert_eq!(table.entries().collect::<Vec<_>>(), entries);
    for entry in entries {
        assert_eq!([table.lookup(entry.start), table.lookup(entry.end - 1)], [Some(*entry); 2]);
    }
}

#[test]
fn known_bytes() {
    assert_packs(&[], &[]);
    assert_packs(&[entry(20..28, 100, 3)], &[148, 8, 65, 36, 6]);
    assert_packs(
        &[entry(4..32, 38, 0), lasti(entry(38..40, 48, 1))],
        &[132, 28, 38, 0, 166, 2, 48, 3],
    );
    assert_packs(&[entry(0..1, 1, 0)], &bytes("80 01 01 00"));
    assert_packs(&[entry(0..1, 100, 0)], &bytes("80 01 41 24 00"));
    assert_packs(&[entry(0..1, 70000, 0)], &bytes("80 01 51 45 30 00"));
    assert_packs(&[entry(0..1, 16777216, 0)], &bytes("80 01 41 40 40 40 00 00"));
    assert_packs(&[entry(369..379, 430, 326)], &bytes("c5 31 0a 46 2e 4a 0c"));
}

#[test]
fn the_largest_entry() {
    let largest = lasti(entry(LIMIT - 1..2 * LIMIT - 2, LIMIT - 1, LIMIT / 2 - 1));
    let expected = bytes("ff7f7f7f3f 7f7f7f7f3f 7f7f7f7f3f 7f7f7f7f3f");
    assert_packs(&[largest], &expected);
    assert_eq!(expected.len(), Table::MAX_ENTRY_LEN);
}

#[test]
fn every_field_around_every_power_of_64() {
    for n in
        (1..5).flat_map(|power| [-1, 0, 1].map(|near| 64_u32.pow(power).wrapping_add_signed(near)))
    {
        let odd = Entry { lasti: n % 2 == 1, ..entry(0..1, 0, n / 2) };
        for entry in [entry(n..n + 1, 0, 0), entry(0..n, 0, 0), entry(0..1, n, 0), odd] {
            assert_packs(&[entry], &oracle::encode(&[entry], 1));
        }
    }
}

#[test]
fn touching_rows_and_backward_targets_are_stored_as_given() {
    assert_packs(
        &[entry(4..6, 0, 0), entry(6..8, 0, 0), entry(8..10, 9, 0)],
        &bytes("84020000 86020000 88020900"),
    );
}

#[test]
fn bad_entries_are_named() {
    use ErrorKind::{Conflict, InvalidRange, TooLarge};
    let too_large = |what: &str, max: u32| {
        format!("entry 1: {what} is too large; the packed format holds at most {max}")
    };
    let against = |what: &str| format!("entry 1 (against entry 0): range {what}");
    let overlap = |range: &str| {
        against(&format!("{range} overlaps 4..8; for nested handlers use `from_regions`"))
    };
    for (bad, kind, message) in [
        (entry(9..9, 0, 0), InvalidRange, "entry 1: range 9..9 is empty, because the end is exclusive; write 9..10 to cover one offset, or leave it out".into()),
        (Entry { end: 8, ..entry(9..9, 0, 0) }, InvalidRange, "entry 1: range 9..8 ends before it starts; give the start and then the end, not a length".into()),
        (entry(LIMIT..LIMIT + 1, 0, 0), TooLarge, too_large("start 1073741824", LIMIT - 1)),
        (entry(u32::MAX..u32::MAX, 0, 0), TooLarge, too_large("start 4294967295", LIMIT - 1)),
        (entry(8..LIMIT + 8, 0, 0), TooLarge, too_large("length 1073741824", LIMIT - 1)),
        (entry(8..9, LIMIT, 0), TooLarge, too_large("target 1073741824", LIMIT - 1)),
        (entry(8..9, 0, LIMIT / 2), TooLarge, too_large("depth 536870912", LIMIT / 2 - 1)),
        (entry(7..9, 0, 0), Conflict, overlap("7..9")),
        (entry(4..6, 0, 0), Conflict, overlap("4..6")),
        (entry(2..8, 0, 0), Conflict, overlap("2..8")),
        (entry(2..4, 0, 0), Conflict, against("2..4 is listed after 4..8, but starts before it; sort the ranges by start")),
        (entry(4..8, 1, 0), Conflict, against("4..8 is listed twice; an offset has one handler, so keep one, or if they differ by what they catch, use a `CatchTable`")),
    ] {
        let entries = [entry(4..8, 0, 0), bad];
        assert_error(TableBuf::from_entries(entries), kind, &message);
        assert_error(Table::from_entries_in(&entries, &mut [0; 40]), kind, &message);
    }
}

#[test]
fn a_short_buffer_is_told_the_whole_length() {
    let entries = [entry(20..28, 100, 3), entry(28..29, 1, 0)];
    for len in 0..9 {
        let message = format!("the table takes 9 bytes, but the buffer has {len}");
        assert_error(
            Table::from_entries_in(&entries, &mut vec![0; len]),
            ErrorKind::BufferTooSmall,
            &message,
        );
    }
}

#[test]
fn validation_and_lookup_work_in_a_const() {
    const FOUND: [Option<Entry>; 2] = match Table::from_bytes(&[132, 28, 38, 0]) {
        Ok(table) => [table.lookup(22), table.lookup(32)],
        Err(_) => panic!(),
    };
    assert_eq!(FOUND, [Some(entry(4..32, 38, 0)), None]);
}
