//! Tables in real interpreters.

use std::cmp::Reverse;

use extab::{Entry, Table, TableBuf};

use crate::conformance::{check_macro, check_runtime, dis_has_offsets};
use crate::python::Python;
use crate::{dump, scratch};

#[test]
#[ignore = "needs Python 3.11 or later"]
fn every_table_of_the_standard_library() {
    for python in Python::all() {
        let mut tables = dump::parse(&python.run(&["tools/dump_tables.py"]));
        let count = tables.len();
        assert!(count > 1000, "Python {} has only {count} tables", python.version);
        tables.iter().for_each(check_runtime);

        tables.sort_by_key(|table| Reverse(table.bytes.len()));
        let largest_and_a_spread =
            |(rank, table)| (rank < 100 || rank % (count / 200) == 0).then_some(table);
        let chosen: Vec<_> =
            tables.into_iter().enumerate().filter_map(largest_and_a_spread).collect();
        check_macro("cpython_live", &chosen);
        println!(
            "Python {}: {count} tables agree, {} through the macro",
            python.version,
            chosen.len()
        );
    }
}

const FUNCTION: &str = "
def f(x):
    try:
        1 / x
    except BaseException:
        return 'first'
    try:
        1 / (x - 1)
    except BaseException:
        return 'second'
";

#[test]
#[ignore = "needs Python 3.11 or later"]
fn cpython_lands_in_the_handler_we_predict() {
    for python in Python::all() {
        let described = python.eval(&format!(
            "{FUNCTION}
import dis
print(f.__code__.co_exceptiontable.hex())
print(next(i.offset // 2 for i in dis.get_instructions(f) if i.argrepr == '/'))"
        ));
        let (original, division) = described.trim().split_once('\n').unwrap();
        let (original, division) =
            (hex::decode(original).unwrap(), division.parse::<u32>().unwrap());
        let mut bodies =
            Table::from_bytes(&original).unwrap().entries().filter(|entry| !entry.lasti);
        let first = bodies.next().unwrap();
        let second = bodies.find(|entry| entry.target != first.target).unwrap();

        // CPython looks up the division's own offset or the last of its inline cache, by version.
        let covering = |handler| Entry { start: division, end: first.end, ..handler };
        let before = Entry { start: 0, end: division, ..first };
        // Entries far past the code are never hit, but make CPython bisect our bytes.
        let far = (1..40).map(|i| Entry { start: 5000 * i, end: 5000 * i + 70, ..first });
        for (entries, expected) in [
            (vec![covering(first)], "first"),
            (vec![before, covering(second)], "second"),
            ([before, covering(second)].into_iter().chain(far).collect(), "second"),
            (vec![before], "uncaught"),
        ] {
            let table = TableBuf::from_entries(entries).unwrap();
            let predicted = match table.as_table().lookup(division) {
                Some(entry) if entry.target == first.target => "first",
                Some(_) => "second",
                None => "uncaught",
            };
            let landed = python.eval(&format!(
                "{FUNCTION}
f.__code__ = f.__code__.replace(co_exceptiontable=bytes({:?}))
try:
    print(f(0))
except ZeroDivisionError:
    print('uncaught')",
                table.into_bytes()
            ));
            assert_eq!([landed.trim(), predicted], [expected; 2], "Python {}", python.version);
        }
    }
}

#[test]
#[ignore = "needs Python 3.11 or later"]
fn the_advice_for_labelled_dis_output_works_to_the_letter() {
    for python in Python::all() {
        let pasted = if dis_has_offsets(&python.version) {
            "L1 to L2 -> L3 [0]".to_owned()
        } else {
            let listing = python.eval(&format!("{FUNCTION}\nimport dis; dis.dis(f)"));
            listing[listing.find("ExceptionTable:").unwrap()..].to_owned()
        };
        let source = format!("fn main() {{ extab::exception_table! {{\n{pasted}}}; }}");
        let error = String::from_utf8(scratch::cargo("check", "labelled", &source).stderr).unwrap();
        let advice = error
            .lines()
            .skip_while(|line| !line.contains("run this in Python"))
            .nth(1)
            .expect(&error);

        let replacement = python.eval(&format!("{FUNCTION}\n{}", advice.trim()));
        let expected =
            python.eval(&format!("{FUNCTION}\nprint(f.__code__.co_exceptiontable.hex())"));
        // "In place of these lines" may or may not be taken to include the header.
        let inputs = [format!("ExceptionTable:\n{replacement}"), replacement];
        for compiled in scratch::compile_tables("advised", "", &inputs) {
            assert_eq!(hex::encode(compiled), expected.trim());
        }
    }
}
