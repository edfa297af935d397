//! Catch tables on a JDK's own.
//!
//! `sample.jsonl` is `tools/dump_jdk_tables.py --sample 200` of OpenJDK 17, whose class library is
//! the work of Oracle and the OpenJDK contributors.

mod answers;
mod dump;
#[allow(dead_code, reason = "only `all` and `run` are needed here")]
#[path = "../support/python.rs"]
mod python;
#[allow(dead_code, reason = "only `run` is needed here")]
#[path = "../support/scratch.rs"]
mod scratch;

use answers::answers;
use dump::Method;
use extab::{CatchTableBuf, Clause};

const ANSWERS: &str = include_str!("answers.rs");

fn scan(method: &Method) -> Vec<Vec<usize>> {
    let clauses = method.clauses();
    let covers = |place: usize, offset| {
        (clauses[place].entry.start..clauses[place].entry.end).contains(&offset)
    };
    (0..=method.code_len)
        .map(|offset| (0..clauses.len()).filter(|&place| covers(place, offset)).collect())
        .collect()
}

fn check_runtime(method: &Method) {
    let owner = CatchTableBuf::new(method.clauses()).unwrap();
    let table = owner.as_table();
    assert_eq!(table.check_bounds(method.code_len as usize, method.stack_size), Ok(()));
    assert!(answers(table, method.code_len) == scan(method), "{}", method.name);
}

/// Every other table has a constant in it, so that const evaluation makes it.
fn check_macro(name: &str, methods: &[&Method]) {
    let table = |(at, method): (usize, &&Method)| {
        let base = ["", "O + "][at % 2];
        let row =
            |Clause { entry, catches }: Clause<u16>| format!("{base}{entry} for {catches},\n");
        let rows: String = method.clauses().into_iter().map(row).collect();
        let Method { code_len, stack_size, .. } = method;
        format!(
            "(catch_table! {{ #![code_len = {code_len}] #![stack_size = {stack_size}] {rows} }}, {code_len}),\n"
        )
    };
    let tables: String = methods.iter().enumerate().map(table).collect();
    let source = format!(
        "use extab::{{CatchTable, catch_table}};
         const O: u16 = 0;
         static TABLES: &[(CatchTable<u16>, u32)] = &[{tables}];
         {ANSWERS}
         fn main() {{
             for &(table, code_len) in TABLES {{
                 println!(\"{{:?}} {{:?}}\", table.clauses(), answers(table, code_len));
             }}
         }}"
    );
    let printed = scratch::run(name, &source);
    assert_eq!(printed.lines().count(), methods.len());
    for (line, method) in printed.lines().zip(methods) {
        assert!(line == format!("{:?} {:?}", method.clauses(), scan(method)), "{}", method.name);
    }
}

#[test]
fn the_sample() {
    let methods = dump::parse(include_str!("sample.jsonl"));
    assert_eq!(methods.len(), 200);
    methods.iter().for_each(check_runtime);
    check_macro("jdk_sample", &methods.iter().collect::<Vec<_>>());
}

#[test]
#[ignore = "needs a JDK and Python"]
fn every_table_of_the_class_library() {
    let mut methods = dump::parse(&python::Python::all()[0].run(&["tools/dump_jdk_tables.py"]));
    assert!(methods.len() > 5000);
    methods.iter().for_each(check_runtime);
    methods.sort_by_key(|method| std::cmp::Reverse(method.clauses().len()));
    let (largest, others) = methods.split_at(100);
    let chosen: Vec<&Method> =
        largest.iter().chain(others.iter().step_by(others.len() / 200)).collect();
    check_macro("jdk_live", &chosen);
    println!("{} tables agree, {} through the macro", methods.len(), chosen.len());
}
