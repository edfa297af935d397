use extab_runtime::{Table, TableBuf};

use crate::support::{bytes, entry, lasti};

#[test]
fn rows_are_as_stored_and_dis_is_in_bytes_with_an_inclusive_end() {
    let table = TableBuf::from_entries([entry(2..17, 19, 0), lasti(entry(17..18, 66, 3))]).unwrap();
    let table = table.as_table();
    assert_eq!(table.to_string(), "2..17 => 19 [0],\n17..18 => 66 [3] lasti,\n");
    assert_eq!(
        table.dis().to_string(),
        "ExceptionTable:\n  4 to 32 -> 38 [0]\n  34 to 34 -> 132 [3] lasti\n"
    );
}

#[test]
fn an_empty_table_prints_nothing() {
    assert_eq!(format!("{}{}", Table::default(), Table::default().dis()), "");
}

#[test]
fn dis_of_an_empty_entry_at_zero_ends_below_zero_as_in_python() {
    let table = Table::from_bytes(&[0x80, 0, 1, 0]).unwrap();
    assert_eq!(table.dis().to_string(), "ExceptionTable:\n  0 to -2 -> 2 [0]\n");
}

#[test]
fn what_rows_cannot_say_is_printed_as_bytes() {
    let print = |hex| Table::from_trusted_bytes(&bytes(hex)).to_string();
    assert_eq!(print("80 01 40 02 00"), "// 0..1 => 2 [0],\npacked = [128, 1, 64, 2, 0]\n");
    assert_eq!(print("80 00 02 00"), "// 0..0 => 2 [0],\npacked = [128, 0, 2, 0]\n");
    assert_eq!(print("00 01 02 00"), "// 0..1 => 2 [0],\npacked = [0, 1, 2, 0]\n");
}

#[test]
fn debug_shows_entries() {
    let table = TableBuf::from_entries([entry(2..17, 19, 0)]).unwrap();
    assert_eq!(
        format!("{table:?}"),
        "Table [Entry { start: 2, end: 17, target: 19, depth: 0, lasti: false }]"
    );
}
