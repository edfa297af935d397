//! Every form of `catch_table!`. The lint levels are part of the test.

#![forbid(unsafe_code, long_running_const_eval)]
#![deny(warnings, unused_qualifications, trivial_numeric_casts, clippy::pedantic, clippy::nursery)]

use extab::{CatchTable, CatchTableBuf, Clause, Entry, catch_table};

#[derive(Debug, PartialEq)]
enum Class {
    Io,
    Any,
}

fn kinds<K>(table: CatchTable<'_, K>) -> Vec<&K> {
    table.clauses().iter().map(|clause| &clause.catches).collect()
}

#[test]
fn rows_stay_as_listed_from_literals_and_constants() {
    const END: u8 = 8;
    static LITERAL: CatchTable<Class> = catch_table! {
        0..8 => 20 for Class::Io,
        0..=7 => 30 [1] lasti for Class::Any,
    };
    const NAMED: CatchTable<Class> = catch_table! {
        #![code_len = END + 23]
        #![stack_size = 3]
        0..END => 20 for Class::Io,
        #[cfg(not(test))]
        0..NOT_DEFINED => 1 for NotDefined,
        0..END => 30 [END / 8] lasti for Class::Any
    };
    const FIRST: u32 = NAMED.clauses()[0].entry.target;
    let limited = catch_table! {
        #![code_len = END + 23]
        0..8 => 20 for Class::Io,
        0..8 => 30 [1] lasti for Class::Any,
    };
    let entry = Entry { start: 0, end: 8, target: FIRST, depth: 0, lasti: false };
    let expected = [
        Clause { entry, catches: Class::Io },
        Clause { entry: Entry { target: 30, depth: 1, lasti: true, ..entry }, catches: Class::Any },
    ];
    for table in [LITERAL, NAMED, limited] {
        assert_eq!((table.clauses(), table.covering(7).count()), (&expected[..], 2));
    }
    assert_eq!(FIRST, 20);
}

#[test]
fn rows_may_cross_repeat_hide_and_be_far_out() {
    let table = catch_table! {
        4..9 => 1 for 0, 0..6 => 2 for 1, 0..6 => 2 for 1, 4..5 => 3 for 2,
        0xffff_fff0..0xffff_fffe => 0xffff_fffe [0x8000_0000] for 3,
    };
    let at = |offset| table.covering(offset).map(|clause| clause.catches).collect::<Vec<u8>>();
    assert_eq!([4, 6, 9, 0xffff_fffd].map(at), [vec![0, 1, 1, 2], vec![0], vec![], vec![3]]);
    let empty: CatchTable<String> = catch_table! {};
    assert_eq!(empty, CatchTable::default());
}

#[test]
fn what_is_caught_is_any_constant_expression() {
    struct Tag<T>(T);
    impl<T: 'static> Tag<T> {
        const SIZE: usize = size_of::<T>();
        const CATCHES: CatchTable<'static, usize> = catch_table! { 0..1 => 1 for Self::SIZE };
    }
    type Test = fn(u8, u8) -> bool;
    let tests: CatchTable<Test> = catch_table! {
        0..1 => 1 for |a, b| a < b,
        0..1 => 1 for move |a, b| a < b,
        0..1 => 1 for |_, _| -> bool { false }
    };
    assert_eq!(kinds(tests).iter().map(|test| test(1, 2)).collect::<Vec<_>>(), [true, true, false]);
    assert_eq!(kinds(Tag::<u16>::CATCHES), [&2]);
    assert_eq!(
        kinds(catch_table! { 0..1 => 1 for 4..=5, 0..1 => 1 for 6..=9 }),
        [&(4..=5), &(6..=9)]
    );
    assert_eq!(kinds(catch_table! { 0..1 => 1 for Vec::<(u8, u8)>::new() }), [&vec![]]);
    let lists: CatchTable<&[Class]> =
        catch_table! { 0..1 => 1 for &[Class::Io], 0..1 => 1 for &[] };
    assert_eq!(kinds(lists), [&&[Class::Io][..], &&[][..]]);
}

#[test]
fn a_cast_to_any_type_ends_where_the_type_does() {
    use std::fmt::Debug;
    type Pair<A, B> = (A, B);
    const fn split(bytes: &[u8]) -> (u8, u8) {
        (bytes[0], bytes[1])
    }
    const extern "C" fn double(byte: u8) -> u8 {
        2 * byte
    }
    macro_rules! byte {
        () => {
            u8
        };
    }
    macro_rules! caught {
        ($($catches:tt)*) => {{
            let table = catch_table! { 0..1 => 1 for $($catches)*, 2..3 => 1 for $($catches)* };
            table.clauses()[1].catches
        }};
    }
    assert_eq!(caught!(split as for<'a> fn(&'a [u8]) -> Pair<u8, u8>)(&[1, 2]), (1, 2));
    assert_eq!(caught!(&split as &'static dyn Fn(&[u8]) -> Pair<u8, u8>)(&[1, 2]), (1, 2));
    assert_eq!(caught!(double as extern "C" fn(u8) -> u8)(4), 8);
    assert_eq!(caught!(16_usize as *const Pair<u8, u8>).addr(), 16);
    assert_eq!(caught!(16_usize as *mut Pair<u8, u8>).addr(), 16);
    assert_eq!(format!("{:?}", caught!(&4 as &(dyn Debug + Sync))), "4");
    assert_eq!(caught!(b'a' as char as byte!() + 1), b'b');
}

#[test]
fn runs_count_only_the_rows_that_cfg_keeps() {
    macro_rules! long {
        ($($start:literal)*) => {
            catch_table! {
                $(#[cfg(not(test))] 0..1 => 1 for 0, $start..$start + 1 => 1 for $start,)*
            }
        };
    }
    let table = long!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34);
    let loaded = CatchTableBuf::new(table.clauses().iter().copied()).unwrap();
    for offset in 0..36 {
        assert!(table.covering(offset).eq(loaded.as_table().covering(offset)));
        assert_eq!(
            table.covering(offset).next().map(|c| c.catches),
            (offset < 35).then_some(offset)
        );
    }
}

#[test]
fn through_a_macro_of_the_users() {
    macro_rules! clauses {
        ($($range:expr => $handler:expr, $class:path);*) => {
            extab_macros::catch_table! { #![crate = ::extab] $($range => $handler for $class),* }
        };
    }
    assert_eq!(clauses!(0..8 => 20 [1], Class::Io), catch_table! { 0..8 => 20 [1] for Class::Io });
}

#[test]
fn every_field_reaches_as_far_as_at_run_time() {
    const MAX: u32 = u32::MAX;
    const ANY: u64 = 1 << 40;
    let entry = Entry { start: MAX - 1, end: MAX, target: MAX, depth: MAX, lasti: true };
    let loaded = CatchTableBuf::new([Clause { entry, catches: 1 }]).unwrap();
    for table in [
        catch_table! { 0xffff_fffe..0xffff_ffff => 0xffff_ffff [0xffff_ffff] lasti for 1 },
        catch_table! { #![stack_size = ANY] 0xffff_fffe..=0xffff_fffe => 0xffff_ffff [0xffff_ffff] lasti for 1 },
        catch_table! { MAX - 1..MAX => MAX [MAX] lasti for 1 },
    ] {
        assert_eq!((table, table.covering(MAX - 1).count()), (loaded.as_table(), 1));
    }
}
