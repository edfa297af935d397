//! Bytes from elsewhere.

use extab_runtime::ErrorKind::{Conflict, Malformed, OutOfBounds};
use extab_runtime::Table;

use crate::support::{assert_error, bytes, entry};

#[test]
fn bad_framing_names_the_cause_the_entry_and_the_byte() {
    let cut = |field: &str| format!("the table ends before this entry's {field} is complete");
    let long = |field: &str| {
        format!("this entry's {field} goes on past the 5 bytes that a number may take")
    };
    let stray = |byte: &str, field: &str| {
        format!(
            "{byte} is part of this entry's {field}, but has bit 0x80 set, which starts an entry"
        )
    };
    for (hex, byte, cause) in [
        ("c0", 1, cut("start")),
        ("80", 1, cut("length")),
        ("80 01", 2, cut("target")),
        ("80 01 02", 3, cut("depth")),
        ("80 01 02 40", 4, cut("depth")),
        ("c0 40 40 40 40 00 01 01 00", 4, long("start")),
        ("80 40 40 40 40 40 01 01 00", 5, long("length")),
        ("80 01 41 40 40 40 40 00 00", 6, long("target")),
        ("80 01 01 40 40 40 40 40 00", 7, long("depth")),
        ("c0 80 01 01 00", 1, stray("0x80", "start")),
        ("80 81 01 00", 1, stray("0x81", "length")),
        ("80 01 41 af 00", 3, stray("0xaf", "target")),
        ("80 01 01 82 01 01 00", 3, stray("0x82", "depth")),
        ("3c 01 01 00", 0, "an entry's first byte must have bit 0x80 set, but it is 0x3c".into()),
    ] {
        for entry in [0, 1, 3] {
            let input = bytes(&("80 00 00 00".repeat(entry) + hex));
            let byte = 4 * entry + byte;
            assert_error(
                Table::from_bytes(&input),
                Malformed,
                &format!("entry {entry}, byte {byte}: {cause}"),
            );
        }
    }
}

#[test]
fn a_conflict_names_both_entries() {
    let overlap = bytes("80010900 81040900 82040900");
    let message = "entry 2 (against entry 1), byte 8: range 2..6 overlaps 1..5; packed entries must not overlap";
    assert_error(Table::from_bytes(&overlap), Conflict, message);
    let error = Table::from_bytes(&overlap).unwrap_err();
    assert_eq!((error.entry(), error.other_entry(), error.byte()), (Some(2), Some(1), Some(8)));

    let message = "entry 1 (against entry 0), byte 4: range 0..1 is listed after 4..5, but starts before it; sort the ranges by start";
    assert_error(Table::from_bytes(&bytes("84010900 80010900")), Conflict, message);
}

#[test]
fn padding_and_empty_entries_are_read_as_cpython_reads_them() {
    let input = bytes("c0 02 00 09 00   c0 40 40 40 02 40 02 40 40 14 40 02");
    let table = Table::from_bytes(&input).unwrap();
    assert_eq!(table.entries().collect::<Vec<_>>(), [entry(2..2, 9, 0), entry(2..4, 20, 1)]);
    assert_eq!(
        [1, 2, 4].map(|offset| table.lookup(offset)),
        [None, Some(entry(2..4, 20, 1)), None]
    );
}

/// CPython's bisection can land on the empty entry, and then misses the one around it.
#[test]
fn an_empty_entry_inside_another_is_an_overlap() {
    let message = "entry 1 (against entry 0), byte 4: range 2..2 overlaps 2..8; packed entries must not overlap";
    assert_error(Table::from_bytes(&bytes("82060900 82000900")), Conflict, message);
}

#[test]
fn bounds_are_exact() {
    let check = |hex: &str, code_len, stack_size| {
        Table::from_trusted_bytes(&bytes(hex)).check_bounds(code_len, stack_size)
    };
    assert_eq!(check("80 0a 09 05", 10, 4), Ok(()));
    assert_eq!(check("", 0, 0), Ok(()));
    for (result, message) in [
        (
            check("80 02 09 00", 4, 1),
            "target 9 is outside the code: code_len is 4, and a target must be below that",
        ),
        (
            check("80 02 09 00", 9, 1),
            "target 9 is outside the code: code_len is 9, and a target must be below that",
        ),
        (
            check("80 0b 09 00", 10, 1),
            "range 0..11 runs past the end of the code: code_len is 10, and the exclusive end must be at most that",
        ),
        (
            check("80 0a 09 05", 10, 3),
            "the handler needs a stack of 4 (depth 2, the offset for lasti and the exception), but stack_size is 3; lower the depth or enlarge the stack",
        ),
        (
            check("80 0a 09 00", 10, 0),
            "the handler needs a stack of 1 (depth 0 and the exception), but stack_size is 0; lower the depth or enlarge the stack",
        ),
    ] {
        assert_error(result, OutOfBounds, &format!("entry 0, byte 0: {message}"));
    }
    let second = check("80 01 01 00 81 01 09 00", 4, 1).unwrap_err();
    assert_eq!((second.entry(), second.byte()), (Some(1), Some(4)));
}

#[test]
#[cfg(target_pointer_width = "64")]
fn limits_past_32_bits_do_not_wrap() {
    assert_eq!(Table::from_trusted_bytes(&[0x80, 2, 9, 0]).check_bounds(1 << 32, 1 << 32), Ok(()));
}
