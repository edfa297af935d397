use extab_runtime::Overlap::{First, Innermost};
use extab_runtime::{Entry, ErrorKind, Overlap, Scratch, Table, TableBuf};

use crate::support::{LIMIT, assert_error, bytes, entry};

fn flat(regions: &[Entry], overlap: Overlap) -> Vec<Entry> {
    TableBuf::from_regions(regions.iter().copied(), overlap).unwrap().as_table().entries().collect()
}

#[test]
fn an_inner_region_splits_the_outer() {
    let table =
        TableBuf::from_regions([entry(0..8, 20, 0), entry(2..4, 30, 1)], Innermost).unwrap();
    assert_eq!(table.into_bytes(), bytes("80 02 14 00 82 02 1e 02 84 04 14 00"));
}

#[test]
fn a_shared_start_goes_to_the_smaller_in_either_order() {
    let (outer, inner) = (entry(0..8, 20, 0), entry(0..4, 30, 0));
    assert_eq!(flat(&[outer, inner], Innermost), [inner, entry(4..8, 20, 0)]);
    assert_eq!(flat(&[inner, outer], Innermost), [inner, entry(4..8, 20, 0)]);
}

#[test]
fn only_first_allows_crossing() {
    let regions = [entry(0..6, 20, 0), entry(4..10, 30, 0)];
    assert_eq!(flat(&regions, First), [entry(0..6, 20, 0), entry(6..10, 30, 0)]);
    let message = "region 1 (against region 0): range 4..10 crosses 0..6, so neither is the inner one; make one enclose the other, or let the first listed win with `Overlap::First`";
    assert_error(TableBuf::from_regions(regions, Innermost), ErrorKind::Conflict, message);
}

#[test]
fn the_same_range_twice_needs_the_same_handler() {
    assert_eq!(flat(&[entry(0..6, 20, 0); 2], Innermost), [entry(0..6, 20, 0)]);
    let message = "region 1 (against region 0): range 0..6 is listed twice with different handlers, so neither is the inner one; keep one, or if they differ by what they catch, use a `CatchTable`";
    let result = TableBuf::from_regions([entry(0..6, 20, 0), entry(0..6, 20, 1)], Innermost);
    assert_error(result, ErrorKind::Conflict, message);
}

#[test]
fn a_hidden_inner_region_is_told_to_go_first_and_that_works() {
    for inner in [0..2, 2..4, 6..8] {
        let (outer, inner) = (entry(0..8, 20, 0), entry(inner, 30, 0));
        let message = format!(
            "region 1 (against region 0): range {}..{} wins nowhere, because ranges listed before it, beginning with 0..8, cover all of it; list inner handlers before outer ones",
            inner.start, inner.end
        );
        assert_error(TableBuf::from_regions([outer, inner], First), ErrorKind::Conflict, &message);
        assert!(flat(&[inner, outer], First).contains(&inner));
    }
}

#[test]
fn where_no_order_helps_none_is_advised() {
    let advice = "cover all of it; an offset has one handler, so keep one, or if they differ by what they catch, use a `CatchTable`";
    let twice = TableBuf::from_regions([entry(0..6, 9, 0), entry(0..6, 20, 0)], First);
    let message = format!(
        "region 1 (against region 0): range 0..6 wins nowhere, because ranges listed before it, beginning with 0..6, {advice}"
    );
    assert_error(twice, ErrorKind::Conflict, &message);

    let regions = [entry(4..6, 10, 0), entry(2..4, 20, 0), entry(2..6, 20, 0)];
    let message = format!(
        "region 2 (against region 1): range 2..6 wins nowhere, because ranges listed before it, beginning with 2..4, {advice}"
    );
    assert_error(TableBuf::from_regions(regions, First), ErrorKind::Conflict, &message);
}

#[test]
fn a_hidden_region_that_changes_nothing_is_no_error() {
    let nine = |range| entry(range, 9, 0);
    for regions in [
        &[nine(0..6), nine(0..6)][..],
        &[nine(0..6), nine(2..4)],
        &[nine(3..6), nine(0..3), nine(1..6)],
    ] {
        assert_eq!(flat(regions, First), [nine(0..6)]);
    }
}

#[test]
fn empty_regions_are_dropped_but_still_counted() {
    for overlap in [Innermost, First] {
        assert_eq!(flat(&[entry(0..8, 20, 0), entry(4..4, 30, 0)], overlap), [entry(0..8, 20, 0)]);
        let reversed = Entry { start: 9, ..entry(0..8, 20, 0) };
        let error = TableBuf::from_regions([entry(4..4, 30, 0), reversed], overlap).unwrap_err();
        assert_eq!((error.kind(), error.entry()), (ErrorKind::InvalidRange, Some(1)));
    }
}

#[test]
fn pieces_join_when_they_touch_and_never_across_a_gap() {
    let regions = [entry(0..2, 20, 0), entry(2..4, 20, 0), entry(5..6, 20, 0)];
    assert_eq!(flat(&regions, First), [entry(0..4, 20, 0), entry(5..6, 20, 0)]);
}

#[test]
fn a_piece_that_does_not_fit_the_format_is_an_error() {
    let regions = [entry(LIMIT - 2..LIMIT + 2, 1, 0), entry(LIMIT - 4..LIMIT + 4, 2, 0)];
    let message =
        "region 1: start 1073741826 is too large; the packed format holds at most 1073741823";
    assert_error(TableBuf::from_regions(regions, Innermost), ErrorKind::TooLarge, message);
}

#[test]
fn deep_nesting_takes_no_native_stack() {
    let check = |levels: u32| {
        let inner_first: Vec<Entry> =
            (0..levels).rev().map(|i| entry(i..2 * levels - 1 - i, i, 0)).collect();
        let expected: Vec<Entry> = (0..2 * levels - 1)
            .map(|at| entry(at..at + 1, at.min(2 * levels - 2 - at), 0))
            .collect();
        assert!(flat(&inner_first, Innermost) == expected && flat(&inner_first, First) == expected);
    };
    let small_stack = std::thread::Builder::new().stack_size(64 * 1024);
    small_stack.spawn(move || [1000, 30_000].map(check)).unwrap().join().unwrap();
}

#[test]
fn short_buffers_are_told_the_length() {
    let regions = [entry(0..8, 20, 0), entry(2..4, 30, 1)];
    let attempt = |scratch: usize, buffer: usize| {
        Table::from_regions_in(
            &regions,
            Innermost,
            &mut vec![Scratch::new(); scratch],
            &mut vec![0; buffer],
        )
        .map(|table| table.entries().count())
    };
    assert_eq!(attempt(3, 12), Ok(3));
    assert_error(
        attempt(2, 11),
        ErrorKind::BufferTooSmall,
        "the table takes 12 bytes, but the buffer has 11",
    );
    let message = "flattening takes one `Scratch` for each region, 2 in all, but was given 1";
    assert_error(attempt(1, 12), ErrorKind::BufferTooSmall, message);
}
