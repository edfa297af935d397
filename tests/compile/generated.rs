//! Macro input that a program writes.

use extab::{Entry, Overlap, Table, TableBuf};

use crate::scratch::compile_tables;

fn entry(start: u32, end: u32, target: u32) -> Entry {
    Entry { start, end, target, depth: target % 300, lasti: target % 2 == 1 }
}

fn side_by_side(count: u32) -> Vec<Entry> {
    (0..count).map(|i| entry(3 * i, 3 * i + 2, 3 * count + i)).collect()
}

#[test]
fn what_display_prints_compiles_to_the_same_bytes() {
    let largest =
        Entry { depth: (1 << 29) - 1, ..entry((1 << 30) - 1, (1 << 31) - 2, (1 << 30) - 1) };
    let tables = [
        TableBuf::from_entries(side_by_side(100)).unwrap().into_bytes(),
        TableBuf::from_entries([largest]).unwrap().into_bytes(),
        vec![],
        vec![0x80, 1, 0x40, 2, 0],
        vec![0x80, 0, 2, 0, 0x80, 1, 2, 0],
    ];
    let printed = tables.each_ref().map(|bytes| Table::from_bytes(bytes).unwrap().to_string());
    assert_eq!(compile_tables("display", "", &printed), tables);
}

mod large {
    use super::*;

    fn with_constants(entries: &[Entry]) -> String {
        let row = |e: &Entry| {
            let lasti = if e.lasti { "lasti" } else { "" };
            format!(
                "O + {}..O + {} => O + {} [O + {}] {lasti},\n",
                e.start, e.end, e.target, e.depth
            )
        };
        entries.iter().map(row).collect()
    }

    #[test]
    #[ignore = "slow; `.ci/run large` runs it"]
    fn a_thousand_constant_rows_flat_or_nested() {
        let flat = side_by_side(1000);
        let nested: Vec<Entry> = (0..1000).rev().map(|i| entry(i, 2000 - i, 3000 + i)).collect();
        let inputs = [
            format!("#![code_len = O + 4000] #![stack_size = O + 301] {}", with_constants(&flat)),
            format!("#![overlap = innermost] {}", with_constants(&nested)),
            format!("#![overlap = first] {}", with_constants(&nested)),
        ];
        let flattened = TableBuf::from_regions(nested, Overlap::Innermost).unwrap().into_bytes();
        let expected =
            [TableBuf::from_entries(flat).unwrap().into_bytes(), flattened.clone(), flattened];
        assert!(compile_tables("constant_rows", "const O: usize = 0;", &inputs) == expected);
    }

    #[test]
    #[ignore = "slow; `.ci/run large` runs it"]
    fn long_literal_and_packed_tables_draw_no_warning() {
        let table = TableBuf::from_entries(side_by_side(50_000)).unwrap();
        let escaped = table.as_table().as_bytes().escape_ascii();
        let inputs = [table.as_table().to_string(), format!("packed = b\"{escaped}\"")];
        assert!(compile_tables("long", "", &inputs) == vec![table.into_bytes(); 2]);
    }

    #[test]
    #[ignore = "slow; `.ci/run large` runs it"]
    fn a_long_index_draws_no_warning() {
        let table = TableBuf::from_entries(side_by_side(20_000)).unwrap();
        let items = format!(
            "#[used] static FAST: extab::Index = extab::index!(TABLES[0]);
             const _: () = assert!(FAST.lookup(3 * 19_999).unwrap().target == {});",
            3 * 20_000 + 19_999
        );
        let compiled = compile_tables("long_index", &items, &[table.as_table().to_string()]);
        assert!(compiled == [table.into_bytes()]);
    }

    #[test]
    #[ignore = "slow; `.ci/run large` runs it"]
    fn no_allow_is_needed_below_the_length_that_gets_one() {
        let nested: Vec<Entry> = (0..4000).rev().map(|i| entry(i, 8000 - i, 9000 + i)).collect();
        let input = format!("#![overlap = innermost] {}", with_constants(&nested));
        let items = "#![forbid(long_running_const_eval)] const O: usize = 0;";
        let expected = TableBuf::from_regions(nested, Overlap::Innermost).unwrap().into_bytes();
        assert!(compile_tables("forbidding", items, &[input]) == [expected]);
    }

    /// What `cargo check` says of a table with `#![verify]`, for code of `len` bytes and this `step`.
    fn verified(name: &str, len: u32, step: &str, call: &str, rows: &str) -> String {
        let source = format!(
            "#![forbid(long_running_const_eval)] use extab::Step; const LEN: u32 = {len};
            const fn step(_: &[u8], at: u32) -> Step {{ {step} }}
            fn main() {{ _ = extab::{call}! {{ #![verify([0; LEN as usize], step)] {rows} }}; }}"
        );
        String::from_utf8(crate::scratch::cargo("check", name, &source).stderr).unwrap()
    }

    #[test]
    #[ignore = "slow; `.ci/run large` runs it"]
    fn a_mistake_after_a_hundred_thousand_branches_gets_its_message() {
        let step = "match LEN - at {
            LEN => Step::new(1, 0, 1),
            ..=2 => Step::new(1, 1, 0).stop(),
            _ => Step::new(1, 0, 0).branch(at + 1, 0, 0).stop(),
        }";
        let errors =
            verified("branches", 100_000, step, "exception_table", "1..99_999 => 99_999 [1]");
        assert!(errors.contains("the instruction at 99998 may raise with 0 values"), "{errors}");
        assert!(errors.contains("1 previous error"), "{errors}");
    }

    /// Each jump goes far, and so has to be searched for, both to follow it and for rule 5.
    #[test]
    #[ignore = "slow; `.ci/run large` runs it"]
    fn the_slowest_code_to_verify_compiles_with_25_000_instructions() {
        let step = "match at / 2 {
            0 => Step::new(2, 0, 0).always_raises(),
            24_999 => Step::new(2, 0, 0).stop(),
            n @ ..12_500 => Step::new(2, 0, 0).branch(2 * (n + 12_500), 0, 0).stop(),
            n => Step::new(2, 0, 0).branch(2 * (n - 12_499), 0, 0).stop(),
        }";
        assert_eq!(verified("far_jumps", 50_000, step, "exception_table", "0..2 => 25_000"), "");
    }

    #[test]
    #[ignore = "slow; `.ci/run large` runs it"]
    fn four_thousand_nested_clauses_verify_in_any_order() {
        let step = "match at {
            0 => Step::new(1, 0, 1),
            ..=4000 => Step::new(1, 0, 0),
            _ => Step::new(1, 0, 0).always_raises(),
        }";
        for stride in [1, 3999, 1237] {
            let row = |n: u32| format!("{}..{1} => {1} [1] for 0,", 1 + n, 8001 - n);
            let rows: String = (0..4000).map(|n| row(n * stride % 4000)).collect();
            assert_eq!(verified("nested_clauses", 8002, step, "catch_table", &rows), "");
        }
    }
}
