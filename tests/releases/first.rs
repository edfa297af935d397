//! A program written against the first release, `7dc8450`: every public item and macro form.
//!
//! Never edit this file. If it stops compiling or passing, so do users' programs. `.ci/run` holds
//! it to its checksum.

#![deny(warnings)]

use std::collections::HashSet;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::iter::FusedIterator;
use std::panic::{RefUnwindSafe, UnwindSafe};

use extab::{
    Builder, Entries, Entry, Error, ErrorKind, Handler, Index, IndexBuf, Overlap, Scratch, Table,
    TableBuf, Unwind, UnwindError, exception_table, index, reraise, unwind,
};

const FIRST: Entry = Entry { start: 4, end: 32, target: 38, depth: 0, lasti: false };
const SECOND: Entry = Entry { start: 38, end: 40, target: 48, depth: 1, lasti: true };
const BYTES: [u8; 8] = [132, 28, 38, 0, 166, 2, 48, 3];
const OUTER: Entry = Entry { start: 0, end: 8, target: 20, depth: 0, lasti: false };
const INNER: Entry = Entry { start: 2, end: 4, target: 30, depth: 1, lasti: false };
const NESTED: [u8; 12] = [128, 2, 20, 0, 130, 2, 30, 2, 132, 4, 20, 0];

macro_rules! assert_implements {
    ($($type:ty),+ => $($bounds:tt)+) => {{
        fn check<T: $($bounds)+>() {}
        $(check::<$type>();)+
    }};
}

#[test]
fn traits() {
    assert_implements!(
        Builder, Entries, Entry, Error, ErrorKind, Handler, Index, IndexBuf, Overlap, Scratch,
        Table, TableBuf, UnwindError<u8>
            => Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe
    );
    assert_implements!(Entry, ErrorKind, Handler, Overlap, Table => Copy + Eq + Hash);
    assert_implements!(Error, UnwindError<u8> => Copy + Eq + std::error::Error);
    assert_implements!(Index, Scratch, Table => Copy + Default);
    assert_implements!(Builder, IndexBuf, TableBuf => Default);
    assert_implements!(Entries, IndexBuf, TableBuf => Clone);
    assert_implements!(TableBuf => Eq + Hash);
    assert_implements!(Entry, Table, UnwindError<fn()> => Display);
    assert_implements!(Entries => FusedIterator<Item = Entry>);
    assert_eq!(HashSet::from([FIRST, FIRST, SECOND]).len(), 2);
}

#[test]
fn reading() {
    const TABLE: Table<'static> = match Table::from_bytes(&BYTES) {
        Ok(table) => table,
        Err(_) => panic!(),
    };
    const TRUSTED: &[u8] = Table::from_trusted_bytes(&BYTES).as_bytes();
    const FOUND: [Option<Entry>; 2] = [TABLE.lookup(39), TABLE.lookup(32)];
    const FITS: Result<(), Error> = TABLE.check_bounds(49_usize, 3_usize);
    const ENTRIES: Entries<'static> = TABLE.entries();
    assert_eq!((TRUSTED, FOUND, FITS), (&BYTES[..], [Some(SECOND), None], Ok(())));
    assert_eq!(ENTRIES.collect::<Vec<_>>(), [FIRST, SECOND]);
    assert_eq!(Table::default().entries().next(), None);

    let Entry { start, end, target, depth, lasti } = SECOND;
    let fields: (u32, u32, u32, u32, bool) = (start, end, target, depth, lasti);
    assert_eq!(fields, (38, 40, 48, 1, true));
    assert_eq!(SECOND.to_string(), "38..40 => 48 [1] lasti");
    assert_eq!(TABLE.to_string(), "4..32 => 38 [0],\n38..40 => 48 [1] lasti,\n");
    let dis = {
        let table = TABLE;
        table.dis()
    };
    assert_eq!(
        dis.to_string(),
        "ExceptionTable:\n  8 to 62 -> 76 [0]\n  76 to 78 -> 96 [1] lasti\n"
    );
}

#[test]
fn stored_bytes_read_back() {
    let largest = Entry {
        start: (1 << 30) - 1,
        end: (1 << 31) - 2,
        target: (1 << 30) - 1,
        depth: (1 << 29) - 1,
        lasti: true,
    };
    let stored =
        *b"\xff\x7f\x7f\x7f\x3f\x7f\x7f\x7f\x7f\x3f\x7f\x7f\x7f\x7f\x3f\x7f\x7f\x7f\x7f\x3f";
    assert_eq!(TableBuf::from_entries([largest]).unwrap().into_bytes(), stored);
    assert_eq!(Table::from_bytes(&stored).unwrap().lookup(1 << 30), Some(largest));

    let padded_and_empty = Table::from_bytes(&[0x80, 0, 9, 0, 0xc0, 4, 0x40, 28, 38, 0]).unwrap();
    assert_eq!([0, 4].map(|offset| padded_and_empty.lookup(offset)), [None, Some(FIRST)]);
}

#[test]
fn packing() -> Result<(), Error> {
    const LENGTHS: [usize; 2] = {
        let (mut buffer, mut scratch) = ([0; 4 * Table::MAX_ENTRY_LEN], [Scratch::new(); 2]);
        let Ok(flat) = Table::from_entries_in(&[FIRST, SECOND], &mut buffer) else { panic!() };
        let flat = flat.as_bytes().len();
        match Table::from_regions_in(&[INNER, OUTER], Overlap::First, &mut scratch, &mut buffer) {
            Ok(nested) => [flat, nested.as_bytes().len()],
            Err(_) => panic!(),
        }
    };
    assert_eq!((LENGTHS, Table::MAX_ENTRY_LEN), ([8, 12], 20));

    let flat = TableBuf::from_entries(vec![FIRST, SECOND])?;
    assert_eq!(flat.as_table(), Table::from_bytes(&BYTES)?);
    assert_eq!(flat.into_bytes(), BYTES.to_vec());
    for overlap in [Overlap::Innermost, Overlap::First] {
        let regions = match overlap {
            Overlap::Innermost => [OUTER, INNER],
            Overlap::First => [INNER, OUTER],
        };
        assert_eq!(TableBuf::from_regions(regions, overlap)?.into_bytes(), NESTED);
    }

    let mut builder = Builder::new();
    let [outer, inner]: [Handler; 2] = [builder.declare(0, false), builder.declare(1, false)];
    builder.enter(outer, 0)?;
    builder.enter(inner, 2)?;
    builder.bind(inner, 30)?;
    builder.leave(inner, 4)?;
    builder.leave(outer, 8)?;
    builder.bind(outer, 20)?;
    assert_eq!(builder.finish()?.into_bytes(), NESTED);
    Ok(())
}

#[test]
fn errors() {
    const fn describe(error: &Error) -> (ErrorKind, [Option<usize>; 3]) {
        (error.kind(), [error.entry(), error.other_entry(), error.byte()])
    }
    let mut builder = Builder::default();
    let handler = builder.declare(0, false);
    let errors = [
        Table::from_bytes(&[128, 1, 2, 64]).unwrap_err(),
        TableBuf::from_entries([Entry { end: 0, ..FIRST }]).unwrap_err(),
        TableBuf::from_entries([Entry { target: 1 << 30, ..FIRST }]).unwrap_err(),
        TableBuf::from_entries([SECOND, FIRST]).unwrap_err(),
        Table::from_trusted_bytes(&BYTES).check_bounds(48, 3).unwrap_err(),
        Table::from_entries_in(&[FIRST], &mut []).unwrap_err(),
        builder.leave(handler, 0).unwrap_err(),
    ];
    let expected = [
        (ErrorKind::Malformed, [Some(0), None, Some(4)]),
        (ErrorKind::InvalidRange, [Some(0), None, None]),
        (ErrorKind::TooLarge, [Some(0), None, None]),
        (ErrorKind::Conflict, [Some(1), Some(0), None]),
        (ErrorKind::OutOfBounds, [Some(1), None, Some(4)]),
        (ErrorKind::BufferTooSmall, [None, None, None]),
        (ErrorKind::BuilderMisuse, [Some(0), None, None]),
    ];
    assert_eq!(errors.each_ref().map(describe), expected);
    assert_eq!(errors.map(|error| error.kind() as u8), [0, 1, 2, 3, 4, 5, 6]);
    assert!(errors[0].to_string().starts_with("entry 0, byte 4: "));
}

#[test]
fn indexes() {
    static TABLE: Table = exception_table! { packed = BYTES };
    static FROM_STATIC: Index = index!(TABLE);
    const FROM_MACRO: Index<'static> = index!(exception_table! { 38..40 => 48 [1] lasti },);
    const FOUND: Option<Entry> = FROM_MACRO.lookup(39);
    let owned = IndexBuf::new(TABLE);
    let found = [FOUND, FROM_STATIC.lookup(39), owned.lookup(39), owned.as_index().lookup(39)];
    assert_eq!(found, [Some(SECOND); 4]);
    assert_eq!([Index::default().lookup(0), IndexBuf::default().lookup(0)], [None; 2]);
}

/// Each frame is its table, its position and its stack.
struct Vm {
    frames: Vec<(Table<'static>, u32, Vec<u32>)>,
    calls: Vec<String>,
}

impl Vm {
    fn stack(&mut self, call: String) -> &mut Vec<u32> {
        self.calls.push(call);
        &mut self.frames.last_mut().unwrap().2
    }
}

impl Unwind for Vm {
    type Exception = u32;

    fn lookup(&self, offset: u32) -> Option<Entry> {
        self.frames.last().unwrap().0.lookup(offset)
    }
    fn stack_depth(&self) -> usize {
        self.frames.last().unwrap().2.len()
    }
    fn truncate_stack(&mut self, depth: usize) {
        self.stack(format!("truncate {depth}")).truncate(depth);
    }
    fn push_offset(&mut self, offset: u32) {
        self.stack(format!("offset {offset}")).push(offset);
    }
    fn push_exception(&mut self, exception: u32) {
        self.stack(format!("exception {exception}")).push(exception);
    }
    fn jump(&mut self, target: u32) {
        self.calls.push(format!("jump {target}"));
    }
    fn pop_frame(&mut self, offset: u32, exception: &mut u32) -> Option<u32> {
        self.calls.push(format!("pop {offset}"));
        *exception += 1;
        self.frames.pop();
        self.frames.last().map(|caller| caller.1)
    }
}

#[test]
fn unwinding() {
    let table = Table::from_trusted_bytes(&BYTES);
    let vm = |stack| Vm { frames: vec![(table, 39, stack), (table, 0, vec![])], calls: vec![] };

    let mut caught = vm(vec![7, 8]);
    assert_eq!(unwind(&mut caught, 2, 100), Ok(SECOND));
    let erased: &mut dyn Unwind<Exception = u32> = &mut caught;
    assert_eq!(reraise(erased, 38, 5, 200), Ok(SECOND));
    assert_eq!(reraise::<Vm>(&mut caught, 50, 6, 300), Err(UnwindError::Uncaught(301)));
    assert_eq!(
        caught.calls.join(", "),
        "pop 2, truncate 1, offset 39, exception 101, jump 48, \
         truncate 1, offset 5, exception 200, jump 48, pop 6"
    );

    let error = unwind(&mut vm(vec![]), 2, 100).unwrap_err();
    let UnwindError::StackTooShallow { exception, offset, entry, stack_depth, .. } = error else {
        panic!("{error}");
    };
    assert_eq!((exception, offset, entry, stack_depth), (101, 39, SECOND, 0_usize));
    assert_eq!(error.into_exception(), 101);
}

#[test]
fn rows() {
    const FOUR: u8 = 4;
    const AT: [usize; 2] = [32, 38];
    const fn sum<const A: i64, const B: i64>() -> i64 {
        A + B
    }
    struct Generic<T>(T);
    impl<T> Generic<T> {
        const TABLE: Table<'static> = exception_table! { FOUR..32 => 38, 38..40 => 48 [1] lasti };
    }
    macro_rules! ranges {
        ($($range:expr => $handler:expr $(; $lasti:ident)?),*) => {
            exception_table! { $($range => $handler $($lasti)?),* }
        };
    }
    macro_rules! doubled {
        ($half:expr, $type:ty, $depth:literal) => {
            exception_table! { 2 * $half..<$type>::BITS => 38, 38..40 => 48 [$depth] lasti }
        };
    }
    static IN_STATIC: Table = exception_table! { 4..32 => 38 [0], 38..40 => 48 [1] lasti, };
    for table in [
        IN_STATIC,
        Generic::<()>::TABLE,
        exception_table!(4..=31 => 38, 0x26..0o50 => 0b11_0000 [1_u8] lasti),
        exception_table! { FOUR..AT[0] => AT[1] [FOUR - 4], 38..=39 => 12 * FOUR [1] lasti },
        exception_table! { sum::<1, 3>()..b' ' => (AT[1]), (38 << 40) >> 40..{ 40 } => 48 [1] lasti },
        exception_table! {
            #[cfg(not(test))]
            0..NOT_DEFINED => 1,
            #[cfg(test)]
            4..if FOUR == 4 { 32 } else { 0 } => match AT.len() { 2 => 38, _ => 0 } [0],
            38..40 => 48 [true as u8] lasti,
        },
        exception_table! { 8 to 62 -> 76 [0] 76 to 78 -> 96 [1] lasti },
        exception_table! {
            ExceptionTable:
              8 to 62 -> 76 [0]
              76 to 78 -> 96 [1] lasti
        },
        ranges!(4..32 => AT[1], AT[1]..=39 => 48 [1]; lasti),
        doubled!(1 + 1, u32, 1),
    ] {
        assert_eq!(table.as_bytes(), BYTES);
    }
    assert_eq!(exception_table! {}, Table::default());
}

#[test]
fn packed() {
    const SLICE: &[u8] = &BYTES;
    static STATIC: [u8; 8] = BYTES;
    for table in [
        exception_table! { packed = BYTES },
        exception_table! { packed = &BYTES, },
        exception_table! { packed = STATIC },
        exception_table! { packed = [132, 28, 38, 0, 166, 2, 48, 3] },
        exception_table! { packed = b"\x84\x1c\x26\x00\xa6\x02\x30\x03" },
        exception_table! { #![code_len = 49] #![stack_size = SLICE.len()] ExceptionTable: packed = SLICE },
    ] {
        assert_eq!(table.as_bytes(), BYTES);
    }
}

#[test]
fn options() {
    mod vm {
        pub use extab_runtime as runtime;
    }
    const CODE: [u8; 31] = [0; 31];
    for table in [
        exception_table! { #![overlap = innermost] 0..8 => 20, 2..4 => 30 [1] },
        exception_table! { #![overlap = first] 2..4 => CODE.len() - 1 [1], 0..8 => 20 },
        exception_table! { #![code_len = 31] #![stack_size = 2] packed = NESTED },
        exception_table! { #![code_len = CODE.len()] #![overlap = first] 2..4 => 30 [1], 0..8 => 20 },
        exception_table! { #![crate = vm::runtime] packed = NESTED },
        exception_table! {
            #![cfg_attr(target_os = "none", unsafe(link_section = ".extab"))]
            packed = NESTED
        },
        #[cfg(target_os = "linux")]
        exception_table! { #![unsafe(link_section = "extab_first")] packed = NESTED },
        extab_macros::exception_table! { packed = NESTED },
        extab_macros::exception_table! { #![crate = ::extab] #![overlap = first] 2..4 => 30 [1], 0..8 => 20 },
    ] {
        let table: extab_runtime::Table = table;
        assert_eq!(table.as_bytes(), NESTED);
        assert_eq!(
            extab_runtime::index!(exception_table! { packed = NESTED }).lookup(3),
            Some(INNER)
        );
    }
}
