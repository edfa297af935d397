//! A table in a VM's own code object.

use extab_runtime::{Entry, ErrorKind, Table, TableBuf};

use crate::support::{bytes, entry, lasti};

const PACKED: &str = "84 1c 26 00 a6 02 30 03";

#[test]
fn bytes_go_in_and_out_without_a_copy() {
    let packed = bytes(PACKED);
    let address = packed.as_ptr();
    let table = TableBuf::try_from(packed).unwrap();
    assert_eq!([table.as_bytes().as_ptr(), table.as_ref().as_ptr()], [address; 2]);
    assert_eq!([table.lookup(31), table.lookup(32)], [Some(entry(4..32, 38, 0)), None]);
    assert_eq!(*Box::<[u8]>::from(table.clone()), bytes(PACKED));
    let packed = Vec::from(table);
    assert_eq!(packed.as_ptr(), address);
}

#[test]
fn bad_bytes_are_refused_as_by_a_table() {
    let error = TableBuf::from_bytes(bytes("80 01 02 40")).unwrap_err();
    assert_eq!(Err(error), Table::from_bytes(&bytes("80 01 02 40")));
    assert_eq!(TableBuf::try_from(vec![0]).unwrap_err().kind(), ErrorKind::Malformed);
}

#[test]
fn a_borrowed_table_is_copied_and_iterated() {
    let packed = bytes(PACKED);
    let table = Table::from_bytes(&packed).unwrap();
    assert_eq!((TableBuf::from(table).as_table(), table.as_ref()), (table, &packed[..]));
    let expected = [entry(4..32, 38, 0), lasti(entry(38..40, 48, 1))];
    assert_eq!(Vec::<Entry>::from_iter(table), expected);
    assert_eq!(Vec::<Entry>::from_iter(&table), expected);
    assert!(!table.is_empty() && !TableBuf::from(table).is_empty());
    assert!(Table::default().is_empty() && TableBuf::default().is_empty());
}
