//! Every form of macro input, against known bytes. The lint levels are part of the test: no
//! expansion may trip them, under rustc or clippy.

#![forbid(unsafe_code, long_running_const_eval)]
#![deny(warnings, unused_qualifications, trivial_numeric_casts, clippy::pedantic, clippy::nursery)]

use extab::{Index, Table, exception_table, index};

const DESIGN: [u8; 8] = [132, 28, 38, 0, 166, 2, 48, 3];

macro_rules! assert_packs {
    ($expected:expr, { $($input:tt)* }) => {
        assert_eq!(exception_table! { $($input)* }.as_bytes(), $expected)
    };
}

#[test]
fn literal_rows() {
    assert_packs!(DESIGN, { 4..32 => 38 [0], 38..40 => 48 [1] lasti, });
    assert_packs!(DESIGN, { 4..=31 => 38, 0x26..0o50 => 0b11_0000 [1u8] lasti });
    assert_packs!([0x80, 1, 1, 1], { 0..1 => 1 lasti });
    assert_packs!([0x80, 1, 0x41, 0x40, 0x40, 0x40, 0, 0], { 0..1 => 16_777_216 });
    assert_packs!([0xc5, 0x31, 0x0a, 0x46, 0x2e, 0x4a, 0x0c], { 369..379 => 430 [326] });
    assert_packs!([0x84, 2, 0, 0, 0x86, 2, 0, 0], { 4..6 => 0, 6..8 => 0 });
    assert_packs!([0; 0], {});
}

#[test]
fn dis_rows_count_bytes_and_include_their_end() {
    assert_packs!([130, 15, 19, 0, 145, 1, 65, 2, 3], {
        ExceptionTable:
          4 to 32 -> 38 [0]
          34 to 34 -> 132 [1] lasti
    });
    assert_packs!([145, 1, 65, 2, 0], { 34 to 34 -> 132 [0] });
    assert_packs!([0; 0], { ExceptionTable: });
}

#[test]
fn usable_wherever_a_constant_is() {
    struct Program<T>(T);
    impl<T> Program<T> {
        const LITERAL: Table<'static> = exception_table! { 4..32 => 38, 38..40 => 48 [1] lasti };
        const NAMED: Table<'static> =
            exception_table! { 4..32 => CATCH, CATCH..40 => 48 [1] lasti };
    }
    const CATCH: u8 = 38;
    static IN_STATIC: Table = Program::<u8>::NAMED;
    const TARGET: u32 = IN_STATIC.lookup(22).unwrap().target;
    assert_eq!([Program::<()>::LITERAL.as_bytes(), IN_STATIC.as_bytes()], [DESIGN; 2]);
    assert_eq!(TARGET, 38);
}

#[test]
fn an_index_takes_any_constant_table() {
    const LAYOUT: Table = exception_table! { 4..32 => 38 };
    static INDEX: Table = LAYOUT;
    const FROM_STATIC: Index = index!(INDEX);
    for index in [FROM_STATIC, index!(LAYOUT), index!(exception_table! { 4..32 => 38 })] {
        assert_eq!([3, 4].map(|offset| index.lookup(offset).map(|e| e.target)), [None, Some(38)]);
    }
}

#[test]
fn constants_of_every_integer_type() {
    macro_rules! with_each {
        ($($integer:ty)*) => {$({
            const FOUR: $integer = 4;
            assert_packs!(DESIGN, {
                #![code_len = FOUR + 45]
                #![stack_size = FOUR - 1]
                FOUR..8 * FOUR => FOUR + 34 [FOUR - 4],
                FOUR + 34..=FOUR + 35 => 12 * FOUR [FOUR / 4] lasti,
            });
        })*};
    }
    with_each!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
}

#[test]
fn any_constant_expression() {
    trait Label {
        const AT: u16;
    }
    impl<A, B> Label for (A, B) {
        const AT: u16 = 4;
    }
    enum Op {
        Catch = 38,
    }
    const fn sum<const A: u32, const B: u32>() -> u32 {
        A + B
    }
    macro_rules! first {
        [$first:expr, $second:expr] => { $first };
    }
    const AT: [usize; 3] = [4, 32, 38];
    const PAIR: (u8, u8) = (4, 32);
    const ONE: &[u8] = &[132, 28, 38, 0];
    assert_packs!(ONE, { AT[0]..AT[1] => AT[2] [0] });
    assert_packs!(ONE, { PAIR.0..PAIR.1 => (AT[2]) });
    assert_packs!(ONE, { <(u8, u8) as Label>::AT..1 << 5 => Op::Catch as u8 });
    assert_packs!(ONE, { sum::<1, 3>()..b' ' => sum::<30, 8>() [AT.len() - 3] });
    assert_packs!(ONE, { size_of::<u32>()..128 >> 2 => first![38, 39] });
    assert_packs!(ONE, { 4..if AT[0] <= 4 { 32 } else { 0 } => match AT.len() { 3 => 38, _ => 0 } [0] });
    assert_packs!(ONE, { 4..{ 30 + 2 } => (38 << 40) >> 40 });
}

#[test]
fn cfg_removes_rows_before_they_are_read() {
    assert_packs!(DESIGN, {
        #[cfg(not(test))]
        0..NOT_DEFINED => 1,
        #[cfg(test)]
        4..32 => 38,
        #[cfg(test)]
        #[cfg(not(test))]
        4..32 => 39,
        38..40 => 48 [1] lasti,
    });
    assert_packs!([0; 0], { #[cfg(not(test))] 0..1 => 1 });
    assert_packs!([130, 15, 19, 0], { #[cfg(not(test))] 4 to 8 -> 0 [0] 4 to 32 -> 38 [0] });
}

#[test]
fn regions_flatten_alike_from_literals_and_constants() {
    const TWO: u8 = 2;
    const NESTED: [u8; 12] = [0x80, 2, 20, 0, 0x82, 2, 30, 2, 0x84, 4, 20, 0];
    const CROSSING: [u8; 8] = [0x80, 6, 20, 0, 0x86, 4, 30, 0];
    assert_packs!(NESTED, { #![overlap = innermost] 0..8 => 20, 2..4 => 30 [1] });
    assert_packs!(NESTED, { #![overlap = innermost] TWO..4 => 30 [1], 0..8 => 20 });
    assert_packs!(CROSSING, { #![overlap = first] 0..6 => 20, 4..10 => 30 });
    assert_packs!(CROSSING, { #![overlap = first] 0..6 => 20, 2 * TWO..10 => 30 });
}

#[test]
fn flattening_has_room_for_the_most_and_longest_entries() {
    const M: u32 = 1 << 24;
    let table = exception_table! {
        #![overlap = innermost]
        M..8 * M => M [M],
        2 * M..7 * M => M + 1 [M],
        3 * M..6 * M => M + 2 [M],
        4 * M..5 * M => M + 3 [M],
    };
    assert_eq!((table.entries().count(), table.as_bytes().len()), (7, 7 * Table::MAX_ENTRY_LEN));
}

#[test]
fn limits_may_be_exact_or_huge() {
    assert_packs!(DESIGN, { #![code_len = 49] #![stack_size = 3] 4..32 => 38, 38..40 => 48 [1] lasti });
    assert_packs!([0x80, 1, 1, 0], { #![code_len = 4_294_967_296] 0..1 => 1 });
    assert_packs!([0x80, 1, 1, 0], { #![code_len = u128::MAX] 0..1 => 1 });
    assert_packs!(
        [0; 0],
        {
            #![code_len = 0]
            #![stack_size = 0]
        }
    );
}

#[test]
fn packed_takes_any_constant_bytes() {
    const SLICE: &[u8] = &DESIGN;
    static STATIC: [u8; 8] = DESIGN;
    assert_packs!(DESIGN, { packed = DESIGN });
    assert_packs!(DESIGN, { packed = &DESIGN, });
    assert_packs!(DESIGN, { packed = STATIC });
    assert_packs!(DESIGN, { packed = [132, 28, 38, 0, 166, 2, 48, 3] });
    assert_packs!(DESIGN, { packed = b"\x84\x1c\x26\x00\xa6\x02\x30\x03" });
    assert_packs!(DESIGN, {
        packed = {
            let mut bytes = DESIGN;
            bytes[0] = 132;
            bytes
        }
    });
    assert_packs!(
        DESIGN,
        {
            #![code_len = 49]
            #![stack_size = SLICE.len()]
            packed = SLICE
        }
    );
    assert_packs!(DESIGN, { ExceptionTable: packed = SLICE });
    assert_packs!([0; 0], { packed = [] });
}

#[test]
#[allow(non_upper_case_globals, non_camel_case_types)]
fn the_users_names_win() {
    struct u8;
    struct i128;
    const B: u32 = 4;
    const BYTES: u32 = 32;
    const LEN: u32 = 38;
    const ROWS: u32 = 0;
    const PLAN: u32 = 40;
    const CODE_LEN: u32 = 49;
    const Table: u32 = 48;
    const value: u32 = 1;
    const packed: u32 = 4;
    const to: u32 = 32;
    let _ = (u8, i128);
    assert_packs!(DESIGN, { #![code_len = CODE_LEN] B..BYTES => LEN [ROWS], LEN..PLAN => Table [value] lasti });
    assert_packs!(&DESIGN[..4], { packed..to => LEN });
    assert_packs!(DESIGN, {
        packed = exception_table! { B..32 => 38, 38..40 => 48 [1] lasti }.as_bytes()
    });
}

#[test]
fn fragments_of_the_users_macros_are_the_same_as_written() {
    macro_rules! fields {
        ($kind:ident, $($row:tt)*) => {{
            macro_rules! row {
                ($start:$kind, $end:$kind, $target:$kind, $depth:$kind) => {
                    exception_table! { $start..$end => $target [$depth], 38..40 => 48 [1] lasti }
                };
            }
            row!($($row)*)
        }};
    }
    macro_rules! rows {
        ($overlap:expr; $($range:expr => $handler:expr $(; $lasti:ident)?),*) => {
            exception_table! { #![overlap = $overlap] $($range => $handler $($lasti)?),* }
        };
    }
    macro_rules! dis {
        ($($start:literal $end:literal $target:literal $depth:literal),*) => {
            exception_table! { $($start to $end -> $target [$depth])* }
        };
    }
    macro_rules! doubled {
        ($half:expr, $integer:ty, $function:path) => {
            exception_table! { 2 * $half..<$integer>::BITS => $function(38) [$half * 0] }
        };
    }
    const AT: [u8; 3] = [4, 32, 38];
    for table in [
        fields!(literal, 4, 32, 38, 0),
        fields!(expr, 4, 32, 38, 0),
        fields!(expr, AT[0], 30 + 2, AT[2], AT.len() - 3),
        rows!(first; 4..32 => AT[2], AT[2]..=39 => 48 [1]; lasti),
    ] {
        assert_eq!(table.as_bytes(), DESIGN);
    }
    assert_eq!(dis!(4 32 38 0, 34 34 40 1).as_bytes(), [130, 15, 19, 0, 145, 1, 20, 2]);
    assert_eq!(doubled!(1 + 1, u32, u32::to_le).as_bytes(), &DESIGN[..4]);
}

#[test]
fn the_runtime_is_found_by_any_path() {
    mod vm {
        pub use extab::exception_table as handlers;
        pub use extab_runtime as runtime;
    }
    const ONE: u8 = 1;
    for table in [
        vm::handlers! { 0..ONE => 1 },
        exception_table! { #![crate = vm::runtime] 0..ONE => 1 },
        extab_macros::exception_table! { 0..ONE => 1 },
        extab_macros::exception_table! { #![crate = ::extab] 0..1 => 1 },
        extab_macros::exception_table! { #![crate = vm::runtime] packed = [128, 1, 1, 0] },
    ] {
        assert_eq!(table.as_bytes(), [128, 1, 1, 0]);
    }
}

#[test]
fn pycdas_rows_exclude_their_end() {
    const ZERO: u8 = 0;
    assert_packs!([130, 4, 7, 0], { [Exception Table] 4 to 12 -> 14 [0] });
    assert_packs!([130, 4, 7, 1], { [Exception Table] 4 to 12 -> 14 [ZERO] lasti });
}

#[test]
fn expressions_with_commas_patterns_and_strings_in_them() {
    type Id<T, U> = <(T, U) as First>::Type;
    trait First {
        type Type;
    }
    impl<T, U> First for (T, U) {
        type Type = T;
    }
    const X: Option<u8> = Some(32);
    const A: u8 = 4;
    const ONE: &[u8] = &[132, 28, 38, 0];
    assert_packs!(ONE, { 4..if let Some(n) = X { n } else { 0 } => 38 });
    assert_packs!(ONE, { if let Some(n @ 1..=40) = X { n / 8 } else { 0 }..32 => 38 });
    assert_packs!(ONE, { A as Id<u32, u8>..32 => (A + 34) as Id<Id<u16, u8>, fn(u8) -> u8> [0] });
    assert_packs!(ONE, { 4..b"a "[1] => b"&b"[0] [0] });
    assert_packs!(ONE, { 4..const { 32 } => match (0..38).end { 0..38 => 0, end => end } });
    assert_packs!(ONE, { match 0..4 { std::ops::Range { start: 0, end } => end, _ => 0 }..32 => 38 });
    assert_packs!(ONE, { A..if A < 5 || A > 9 { A << 3 } else { 0 } => A | 0x22 });
}

#[test]
#[allow(clippy::never_loop, reason = "a loop is one of the forms")]
fn expressions_that_begin_with_a_keyword_or_a_label() {
    const ONE: &[u8] = &[132, 28, 38, 0];
    macro_rules! labelled {
        ($label:lifetime) => {
            exception_table! { packed = $label: loop { break $label ONE } }
        };
    }
    assert_packs!(ONE, {
        packed = 'bytes: {
            if ONE.is_empty() {
                break 'bytes ONE;
            }
            ONE
        }
    });
    assert_packs!(ONE, { match 4.. { std::ops::RangeFrom { start: 4 } => 4, _ => 0 }..loop { break 32 } => 38 });
    assert_eq!(labelled!('bytes).as_bytes(), ONE);
}

#[test]
fn every_kind_of_fragment_in_every_place() {
    const fn at<const N: i32>() -> i32 {
        N
    }
    const fn size<T: ?Sized>() -> usize {
        size_of::<Option<&T>>() / size_of::<usize>() * 4
    }
    struct Pair<T>(T, T);
    const THIRTY: i32 = 30;
    macro_rules! starts {
        ($literal:literal, $negative:literal, $sum:expr, $block:block, $path:path, $pair:path, $ty:ty, $wide:ty, $pattern:pat, $condition:expr, $lifetime:lifetime) => {[
            exception_table! { at::<$literal>()..32 => 38 },
            exception_table! { -at::<$negative>()..at::<$sum>() => 38 },
            exception_table! { at::<$block>()..$path() * 4 => 38 },
            exception_table! { if $condition $block else $block..32 => 38 },
            exception_table! { const $block..$pair { 0: 32, 1: 0 }.0 => 38 },
            exception_table! { size::<$ty>()..2_u8 as $wide << 4 => 38 },
            exception_table! { size::<&$lifetime u8>()..if let $pattern = 1 { $sum } else { 0 } => 38 },
            exception_table! { if 0 < $sum * 2 && THIRTY > 0 { 4 } else { 0 }..32 => 38 },
            exception_table! { if THIRTY < $sum && THIRTY > 0 { 4 } else { 0 }..32 => 38 },
            exception_table! { 4..if <$wide>::BITS > 8 { 32 } else { 0 } => 38 },
            exception_table! { $literal..$sum * 2 - 32 => $sum + 6 },
        ]};
    }
    macro_rules! handler {
        ($target:literal $depth:expr, $indexed:expr) => {
            [exception_table! { 4..32 => $target $depth }, exception_table! { 4..32 => $indexed }]
        };
    }
    let mut tables =
        starts!(4, -4, THIRTY + 2, { 2 + 2 }, at<8>, Pair<u8>, Vec<(u8, u8)>, i64, 0 | 1, THIRTY > 2, 'static).to_vec();
    tables.extend(handler!(38[0], b"&"[0]));
    for (case, table) in tables.iter().enumerate() {
        assert_eq!(table.as_bytes(), &DESIGN[..4], "case {case}");
    }
}

#[test]
#[allow(dead_code, clippy::wrong_self_convention, reason = "nothing must call these")]
fn the_users_traits_have_no_effect() {
    trait Greedy: Sized {
        fn widen(self) {}
        fn as_index(self) {}
        fn len(self) {}
        fn split_at(self, _: usize) {}
        fn packed(self) {}
        fn push(self) {}
    }
    impl<T> Greedy for T {}
    const START: u8 = 4;
    const TABLE: Table = exception_table! { START..32 => 38, 38..40 => 48 [1] lasti };
    assert_packs!(TABLE.as_bytes(), { packed = DESIGN });
    assert_eq!(index!(TABLE).lookup(4), TABLE.lookup(4));
}
