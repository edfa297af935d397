//! Input at the edges of what the macros take.

use extab::{CatchTableBuf, Clause, Entry, Overlap, TableBuf};

use crate::errors::marked_lines;
use crate::scratch::{self, Package};

fn errors(name: &str, source: &str) -> String {
    String::from_utf8(scratch::cargo("check", name, source).stderr).unwrap()
}

/// Each `try` is on the line of its depth.
fn tries(count: usize) -> String {
    let (opened, closed) = ("try { 1,\n".repeat(count), "} => C [0],\n".repeat(count));
    format!(
        "extab::assemble! {{ static P: extab::Program<u8> = {{ {opened}{closed} C: 1 }}; }}
        fn main() {{ print!(\"{{}}\", P.handlers()); }}"
    )
}

#[test]
fn tries_nest_up_to_the_limit() {
    assert_eq!(scratch::run("most_tries", &tries(2900)), "0..2900 => 2900 [0],\n");
    for count in [2901, 6000] {
        let errors = errors("too_many_tries", &tries(count));
        assert!(errors.contains("this `try` is inside 2900 others"), "{errors}");
        assert_eq!(marked_lines(&errors), ["2901"]);
    }
}

/// A line for each place where the macros read an expression, with `depth` brackets around it.
fn brackets(depth: usize, open: &str, close: &str) -> String {
    let nest = |inner: &str, outer: usize| {
        format!("{}{inner}{}", open.repeat(depth - outer), close.repeat(depth - outer))
    };
    let (one, in_one) = (nest("ONE", 0), nest("ONE", 1));
    let ty = format!("{}u8{}", "(".repeat(depth), ")".repeat(depth));
    format!(
        "#![allow(unused)] use extab::*; const ONE: u8 = 1; fn main() {{}}
        static ROW: Table = exception_table! {{ 0..{one} => 1 }};
        static OPTION: Table = exception_table! {{ #![code_len = {in_one}] }};
        static PACKED: Table = exception_table! {{ packed = [0x80, {in_one}, 0, 0] }};
        static CAST: Table = exception_table! {{ 0..ONE as {ty} => 1 }};
        static KIND: CatchTable<u8> = catch_table! {{ 0..1 => 1 for {one} }};
        assemble!(static ITEM: Program<u8> = {{ try {{ {one} }} => C [0], C: 1 }};);
        assemble!(static SPLICE: Program<u8> = {{ fn A: D: ..[{in_one}], fn B: D: 1 }};);"
    )
}

#[test]
fn brackets_nest_up_to_the_limit() {
    for (open, close) in [("(", ")"), ("{", "}")] {
        assert_eq!(errors("most_brackets", &brackets(512, open, close)), "");
        for depth in [513, 5000] {
            let errors = errors("too_many_brackets", &brackets(depth, open, close));
            assert_eq!(errors.matches("error: brackets nest more than 512 deep").count(), 7);
            assert_eq!(marked_lines(&errors), ["2", "3", "4", "5", "6", "7", "8"]);
        }
    }
}

#[test]
fn a_long_chain_of_types_needs_no_limit() {
    let chain = "fn() -> ".repeat(50_000);
    let source = format!("fn main() {{ extab::exception_table! {{ 0 as {chain} u8 }}; }}");
    assert!(errors("type_chain", &source).contains("expected `..` or `..=`"));
}

#[test]
fn a_label_may_be_a_keyword_of_a_later_edition() {
    for (edition, word) in [("2015", "async"), ("2015", "try"), ("2018", "gen"), ("2021", "gen")] {
        let source = format!(
            "extern crate extab;
            extab::assemble!(static ONE: extab::Program<u32> = {{ ..[({word})], pub {word}: }};);
            extab::assemble!(static TWO: extab::Program<u32> = {{
                {word}: 0, fn F: try {{ ({word}) }} => {word} [0], {word}: 0
            }};);
            fn main() {{ assert_eq!([ONE.code(), TWO.code()], [&[1][..], &[0, 2, 0]]); }}"
        );
        let output = Package::new("keyword", edition, "", &source).cargo("run").output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }
}

#[test]
fn macros_see_their_functions_labels_however_many_there_are() {
    for (edition, count) in [("2015", 3), ("2024", 1000)] {
        let function: String = (0..count).map(|i| format!("L{i}: from_first!(L{i}),")).collect();
        let source = format!(
            "#![deny(warnings)] extern crate extab;
            macro_rules! from_first {{ ($label:expr) => {{ (L0, $label - L0) }} }}
            extab::assemble!(static P: extab::Program<(u32, u32)> = {{ {function} pub fn F: {function} }};);
            fn main() {{
                let expected = (0..2 * F).map(|at| (at / {count} * {count}, at % {count}));
                assert_eq!(P.code(), &expected.collect::<Vec<_>>()[..]);
            }}"
        );
        let output = Package::new("shared", edition, "", &source).cargo("run").output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }
}

/// Rows that cover something, with each field on both sides of each of its limits.
fn boundary_rows() -> Vec<[u64; 4]> {
    let edges = [1 << 29, 1 << 30, (1 << 31) - 1, u32::MAX.into(), 1 << 32];
    let numbers = || edges.into_iter().flat_map(|edge: u64| [edge - 1, edge]);
    let rows = numbers().flat_map(|n| {
        [[n, n + 1, 0, 0], [0, n, 0, 0], [(1 << 30) - 1, n, 0, 0], [0, 1, n, 0], [0, 1, 0, n]]
    });
    rows.filter(|[start, end, ..]| start < end).collect()
}

#[test]
fn each_macro_accepts_the_rows_that_its_twin_does() {
    type Twin = fn(Entry) -> bool;
    let twins: [(&str, &str, Twin); 3] = [
        ("exception_table! {", "", |entry| TableBuf::from_entries([entry]).is_ok()),
        ("exception_table! { #![overlap = first]", "", |entry| {
            TableBuf::from_regions([entry], Overlap::First).is_ok()
        }),
        ("catch_table! {", "for 1", |entry| {
            CatchTableBuf::new([Clause { entry, catches: 1 }]).is_ok()
        }),
    ];
    let (mut lines, mut refused) = (vec!["const O: u64 = 0; fn main() {".to_owned()], Vec::new());
    for (row, (call, kind, accepts)) in
        boundary_rows().into_iter().flat_map(|r| twins.map(|t| (r, t)))
    {
        let is_accepted = match row.map(u32::try_from) {
            [Ok(start), Ok(end), Ok(target), Ok(depth)] => {
                accepts(Entry { start, end, target, depth, lasti: true })
            }
            _ => false,
        };
        let [start, end, target, depth] = row;
        for range in [
            format!("{start}..{end}"),
            format!("{start}..={}", end - 1),
            format!("O + {start}..{end}"),
        ] {
            lines.push(format!("extab::{call} {range} => {target} [{depth}] lasti {kind} }};"));
            if !is_accepted {
                refused.push(lines.len().to_string());
            }
        }
    }
    refused.sort();
    assert!((100..lines.len() - 100).contains(&refused.len()));
    // A function with an error in it is not evaluated any further.
    let functions = lines[1..].iter().zip(0..).map(|(line, i)| format!("\nfn f{i}() {{ {line} }}"));
    let source = format!("#![allow(dead_code)] {}}}{}", lines[0], functions.collect::<String>());
    assert_eq!(marked_lines(&errors("boundaries", &source)), refused);
}
