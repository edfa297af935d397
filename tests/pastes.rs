//! A paste that is not a clean table gets one error, and following its advice gives the right table.

#[path = "support/python.rs"]
mod python;
#[path = "support/scratch.rs"]
mod scratch;

use python::Python;

const SEVERAL: &str = "this holds several code objects";
const WHOLE: &str = "paste only its exception table, from `ExceptionTable:` on";
const NO_TABLE: &str = "its table is `exception_table! {}`";
const LABELS: &str = "print(\"packed =\", list(f.__code__.co_exceptiontable))";
const NESTED: &str = "those nested in `f` are in `f.__code__.co_consts`";

/// The one error that each of `calls` gets.
fn only_errors(name: &str, calls: &[String]) -> Vec<String> {
    let package = scratch::Package::new(name, "2024", "", "");
    let mut modules = String::new();
    for (number, call) in calls.iter().enumerate() {
        package.write(&format!("src/case{number}.rs"), call);
        modules += &format!("mod case{number};");
    }
    package.write("src/main.rs", &format!("#![allow(dead_code)] {modules} fn main() {{}}"));
    let errors = String::from_utf8(package.cargo("check").output().unwrap().stderr).unwrap();
    let only_error = |(number, call)| {
        let file = format!("case{number}.rs:");
        let found: Vec<&str> = errors.split("\nerror").filter(|it| it.contains(&file)).collect();
        assert_eq!(found.len(), 1, "{call}\n{found:#?}");
        found[0].split_once("--> ").unwrap().0.to_owned()
    };
    calls.iter().enumerate().map(only_error).collect()
}

fn table(input: &str) -> String {
    format!("static T: extab::Table = extab::exception_table! {{\n{input}\n}};")
}

#[test]
fn stray_text_is_named_and_the_fix_gives_the_clean_table() {
    const HEADER: &str = "write `ExceptionTable:` if `dis` printed these rows";
    let dis = "4 to 10 -> 14 [0]\n14 to 16 -> 20 [1] lasti";
    let ranges = "2..6 => 7,\n7..9 => 10 [1] lasti";
    let packed = "packed = [130, 4, 7, 0, 135, 2, 10, 3]";
    // A paste, its advice, and what following that replaces with what.
    let mut cases = Vec::new();
    for clean in [dis, &format!("ExceptionTable:\n{dis}"), ranges, packed] {
        let each_line = |before: &str, after: &str| -> String {
            clean.lines().map(|line| format!("{before}{line}{after}\n")).collect()
        };
        cases.extend([
            (each_line("", "  # the try, 1 to 2"), "use `//`", ["#", "//"]),
            (format!("# handlers\n{clean}"), "use `//`", ["#", "//"]),
            (each_line("> ", ""), "`>` is not part of the table", ["\n> ", "\n"]),
            (each_line("> > ", ""), "`>` is not part of the table", ["> > ", ""]),
            (format!(">>> show(f)\n{clean}"), "Python's prompt", [">>> show(f)", ""]),
        ]);
    }
    for title in ["Exception table:", "ExceptionTable", "[Exception table]", "Table 1 of f():"] {
        cases.push((format!("{title}\n{dis}"), HEADER, [title, "ExceptionTable:"]));
    }
    cases.extend([
        (format!("Exception table:\n{ranges}"), "has no title", ["Exception", "// Exception"]),
        (format!("Exception table:\n{packed}"), "has no title", ["Exception table:", ""]),
        (format!("* {}", dis.replace('\n', "\n* ")), "`*` is not part of the table", ["*", ""]),
        (format!("| {} |", dis.replace('\n', " |\n| ")), "`|` is not part of the table", ["|", ""]),
        (format!("{dis}\n>>>"), "Python's prompt", [">>>", ""]),
        (format!("{packed}\n>>>"), "Python's prompt", [">>>", ""]),
        (format!("{packed};"), "remove this `;`", [";", ""]),
        (
            "packed = 82 04 07 00 87 02 0a 03".into(),
            packed,
            ["packed = 82 04 07 00 87 02 0a 03", packed],
        ),
    ]);

    let calls: Vec<String> = cases.iter().map(|(paste, ..)| table(paste)).collect();
    for ((paste, advice, _), error) in cases.iter().zip(only_errors("stray", &calls)) {
        assert!(error.contains(advice), "{paste}\n{error}");
    }
    let fixed: Vec<String> =
        cases.iter().map(|(paste, _, [old, new])| format!("\n{paste}").replace(old, new)).collect();
    for (input, bytes) in fixed.iter().zip(scratch::compile_tables("stray_fixed", "", &fixed)) {
        assert_eq!(bytes, [130, 4, 7, 0, 135, 2, 10, 3], "{input}");
    }
}

#[test]
fn the_other_macros_name_the_same_causes() {
    let program = |input: &str| format!("extab::assemble! {{\n{input}\n}}");
    let clauses = |input: &str| {
        format!("static T: extab::CatchTable<u8> = extab::catch_table! {{\n{input}\n}};")
    };
    let cases = [
        (clauses("0..4 => 8 for 1, # the try\n4..6 => 8 for 1"), "use `//`"),
        (clauses("> 0..4 => 8 for 1,\n> 4..6 => 8 for 1"), "`>` is not part of the table"),
        (clauses("Exception table:\n0..4 => 8 for 1"), "has no title"),
        (clauses("0 RESUME 0\nExceptionTable:\n4 to 6 -> 8 [0]"), "go in `exception_table!`"),
        (program("# a program\nstatic P: extab::Program<u8> = { 1 };"), "use `//`"),
        (program("static P: extab::Program<u8> = { 1 }; # a program"), "use `//`"),
        (program("static P: extab::Program<u8> = { 1, # the try, or not\n2 # two\n};"), "use `//`"),
    ];
    let (calls, advice): (Vec<_>, Vec<_>) = cases.into_iter().unzip();
    for (error, advice) in only_errors("stray_elsewhere", &calls).iter().zip(advice) {
        assert!(error.contains(advice), "no {advice:?} in {error}");
    }
}

#[test]
fn a_listing_gets_the_advice_that_ends_in_a_table() {
    let code = "2 0 RESUME 0\n2 YIELD_VALUE\n4 RESUME 1\n>> 8 RERAISE 0\n";
    let heading = "Disassembly of <code object g at 0x7f78, file \"g.py\", line 3>:\n";
    let rows = "ExceptionTable:\n4 to 6 -> 8 [0]\n";
    let labelled = "ExceptionTable:\nL1 to L2 -> L3 [0]\n";
    let pycdas = "[Exception Table]\n4 to 8 -> 8 [0]\n";
    let cases: [(&[&str], &str); 17] = [
        (&[code, rows], WHOLE),
        (&[heading, code, rows], WHOLE),
        (&[">>> dis.dis(f)\n", code, rows], WHOLE),
        (&["0 RESUME 4\n", code, rows], WHOLE),
        (&[code, rows, heading, code, rows], SEVERAL),
        (&[code, heading, code, rows], SEVERAL),
        (&[code, code, rows], SEVERAL),
        (&[rows, heading, code, rows], SEVERAL),
        (&[rows, heading, code], SEVERAL),
        (&[rows, code], SEVERAL),
        (&[rows, rows], SEVERAL),
        (&[code, pycdas, code, pycdas], "from its `[Exception Table]` to its last row"),
        (&[code, heading, code], NO_TABLE),
        (&[code, labelled], LABELS),
        (&["> ExceptionTable:\n> L1 to L2 -> L3 [0]"], LABELS),
        (&[code, labelled, heading, code, labelled], NESTED),
        (&[labelled, heading, code], NESTED),
    ];
    let calls: Vec<String> = cases.iter().map(|(parts, _)| table(&parts.concat())).collect();
    for ((parts, advice), error) in cases.iter().zip(only_errors("listings", &calls)) {
        assert!(error.contains(advice), "{}\n{error}", parts.concat());
    }
}

/// Each defines `f`, and says whether its listing has several code objects.
const FUNCTIONS: [(&str, bool); 7] = [
    ("def f(x): return x", false),
    ("def f(x):\n try: x()\n except E: pass", false),
    ("async def f(x):\n async with x: yield x", false),
    ("def f(x):\n try: return lambda: x\n finally: x()", true),
    ("def f(x):\n def g():\n  with x: pass\n return g", true),
    ("def f(x):\n def g():\n  with x: pass\n try: g()\n except E: pass", true),
    ("def f(x):\n with x: return sum(y for y in x)", true),
];

/// The table that is listed before any nested code object, from its header to its last row.
fn outermost_table(listing: &str) -> &str {
    let own = listing.split("Disassembly of").next().unwrap();
    own.find("ExceptionTable:").map_or("", |at| &own[at..])
}

#[test]
#[ignore = "needs Python 3.11 or later"]
fn the_advice_for_a_real_listing_gives_the_functions_own_table() {
    for python in Python::all() {
        let (mut pastes, mut expected) = (Vec::new(), Vec::new());
        for (function, has_several) in FUNCTIONS {
            let listing = python.eval(&format!("{function}\nimport dis; dis.dis(f)"));
            let bytes =
                python.eval(&format!("{function}\nprint(f.__code__.co_exceptiontable.hex())"));
            let from_header = listing.find("ExceptionTable:").map(|at| listing[at..].to_owned());
            let with_more = from_header.filter(|rest| rest.contains("Disassembly of"));
            for paste in [Some(listing), with_more].into_iter().flatten() {
                pastes.push((function, has_several, paste));
                expected.push(hex::decode(bytes.trim()).unwrap());
            }
        }
        let calls: Vec<String> = pastes.iter().map(|(.., paste)| table(paste)).collect();
        let mut fixed = Vec::new();
        for ((function, has_several, paste), error) in
            pastes.iter().zip(only_errors("real", &calls))
        {
            assert_eq!(error.contains("several code objects"), *has_several, "{paste}\n{error}");
            fixed.push(if error.contains(LABELS) {
                python.eval(&format!("{function}\n{LABELS}"))
            } else if error.contains(SEVERAL) {
                outermost_table(paste).to_owned()
            } else if error.contains(WHOLE) {
                paste[paste.find("ExceptionTable:").unwrap()..].to_owned()
            } else {
                assert!(error.contains(NO_TABLE), "{paste}\n{error}");
                String::new()
            });
        }
        assert_eq!(
            scratch::compile_tables("real_fixed", "", &fixed),
            expected,
            "{}",
            python.version
        );
    }
}
