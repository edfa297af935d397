//! Each kind of advice: the mistake gets it, and following it gives the program that was meant.

use crate::scratch;

const MACHINE: &str = include_str!("../support/machine.rs");

struct Case {
    /// The code of a program, or after `CODE` and `;` the rows of a table.
    source: &'static str,
    /// What the message says, in this order.
    says: &'static [&'static str],
    /// What following the advice replaces, and with what.
    mend: [&'static str; 2],
    result: Option<u32>,
}

const FAULT: u32 = 99;

const CASES: &[Case] = &[
    Case {
        source: "Push(1), Add, Return",
        says: &["pops 2 values, but the stack has 1; push what it needs before it"],
        mend: ["Add", "Push(2), Add"],
        result: Some(3),
    },
    Case {
        source: "Push(4), Call(F), Return, fn F: Push(2), Divide, Return",
        says: &["if that is an argument, count it in the `[...]` of its `fn`"],
        mend: ["fn F:", "fn F [1]:"],
        result: Some(2),
    },
    Case {
        source: "Push(4), Call(F), Return, F: Push(2), Divide, Return",
        says: &["write `fn F [1]:`, with its number of arguments"],
        mend: ["F: Push", "fn F [1]: Push"],
        result: Some(2),
    },
    // Its handler and a label inside that come first, but are dead only because it is.
    Case {
        source: "Push(0), Call(F), Return, C: Jump(X), X: Return,
                 F: try { Push(1), Push(0), Divide } => C, Add, Return",
        says: &["at 5 (`F`); if a function begins there, write `fn F [1]:`"],
        mend: ["F: try", "fn F [1]: try"],
        result: Some(FAULT),
    },
    Case {
        source: "try { Push(1), Return, X: Push(2), Return } => C, C: Return",
        says: &["at 2 (`X`); branch to it, or remove it"],
        mend: ["X: Push(2), Return", ""],
        result: Some(1),
    },
    Case {
        source: "Push(1), Push(0), JumpIfZero(DONE), Push(2), DONE: Return",
        says: &["push or pop on one way until both have the same depth"],
        mend: ["Push(2),", "Push(2), Add,"],
        result: Some(1),
    },
    Case {
        source: "Push(1), Push(2), Add",
        says: &["end the code with one whose step has `stop`, such as a return"],
        mend: ["Add", "Add, Return"],
        result: Some(3),
    },
    Case {
        source: "try { Push(1), Push(0), Divide } => C, DONE: Return, C: Push(7), Jump(DONE)",
        says: &["from the handler of `try` => C [0]", "; pop the exception"],
        mend: ["C: ", "C: Pop, "],
        result: Some(7),
    },
    Case {
        source: "try { Push(1), Push(0), Divide } => C lasti, DONE: Return, C: Pop, Push(7), Jump(DONE)",
        says: &["; pop the exception", "if that is the offset, remove `lasti`"],
        mend: [" lasti", ""],
        result: Some(7),
    },
    Case {
        source: "try { Push(1), Push(0), Divide } => C, DONE: Return, C: Pop, Jump(DONE)",
        says: &["; have it push what is missing"],
        mend: ["Pop,", "Pop, Push(7),"],
        result: Some(7),
    },
    Case {
        source: "Push(1), try { Push(1), Push(0), Divide } => C, DONE: Add, Return,
                 C: Pop, Pop, Push(7), Jump(DONE)",
        says: &["unless it pops the offset that raised, and so lacks `lasti`"],
        mend: ["=> C", "=> C lasti"],
        result: Some(8),
    },
    Case {
        source: "Push(1), try { Push(1), Push(0), Divide } => C [0], DONE: Add, Return, C: Jump(DONE)",
        says: &["; write `=> C [1]` if it is to keep what was on the stack"],
        mend: ["[0]", "[1]"],
        result: Some(1 + FAULT),
    },
    Case {
        source: "try { Push(1), Push(0), Divide } => C, Return, C: Reraise",
        says: &["from the handler of `try` => C [0]", "; it may lack `lasti`"],
        mend: ["=> C", "=> C lasti"],
        result: None,
    },
    Case {
        source: "Push(100), try { try { Push(1), Push(0), Divide } => CLEAN, Jump(OUTER),
                 CLEAN: Push(0), Pop, Reraise } => OUTER, OUTER: Add, Return",
        says: &[
            "from the handler of `try` => CLEAN [1]",
            "it may lack `lasti`: add that if it pops the offset that raised; if the code",
        ],
        mend: ["=> CLEAN", "=> CLEAN lasti"],
        result: Some(100 + FAULT),
    },
    Case {
        source: "Push(100), try { try { Push(1), Push(0), Divide } => C, Jump(OUTER),
                 C: Pop, Pop, Push(1), Push(0), Divide, Jump(OUTER) } => OUTER, OUTER: Add, Return",
        says: &[
            "from the handler of `try` => C [1]",
            "it may lack `lasti`",
            "; otherwise write `=> OUTER [0]`",
        ],
        mend: ["=> C", "=> C lasti"],
        result: Some(100 + FAULT),
    },
    Case {
        source: "Push(1), try { Push(0), Divide } => C lasti, Return, C: Add, Return",
        says: &["write `=> C [0] lasti` if the handler can do without the rest"],
        mend: ["=> C lasti", "=> C [0] lasti"],
        result: Some(2 + FAULT),
    },
    Case {
        source: "Push(1), try { Push(0), Divide, Push(1), Push(2) } => C,
                 Pop, Pop, Pop, Push(1), try { Push(1), Add } => C, Return, C: Return",
        says: &["write `=> C [0]` wherever that handler is named"],
        mend: ["=> C,", "=> C [0],"],
        result: Some(FAULT),
    },
    Case {
        source: "Push(200), try { Push(1), Push(0), Divide, Divide } => C, Return, C: Add, Return",
        says: &["and otherwise end the `try` before that instruction"],
        mend: [", Divide } => C,", " } => C, Divide,"],
        result: Some(200 + FAULT),
    },
    Case {
        source: "Push(5), try { Push(1), Push(1), Divide, Pop } => C, C: Pop, DONE: Return",
        says: &["if the code before the handler must not run into it, end that with a jump"],
        mend: ["C: ", "Jump(DONE), C: "],
        result: Some(5),
    },
    Case {
        source: "try { Push(1), Push(0), Divide } => C, try { Push(0), JumpIfZero(C2) } => C, C2: Return, C: Return",
        says: &["give both the same depth and `lasti`, or each a handler of its own"],
        mend: ["=> C, C2", "=> C [0], C2"],
        result: Some(FAULT),
    },
    Case {
        source:
            "Jump(MID), try { TOP: Push(7), Return, MID: Push(1), Push(0), Divide } => C, Return,
                 C: Pop, Jump(TOP)",
        says: &["its depth may depend on the handler itself; give its `[depth]`: write `=> C [0]`"],
        mend: ["=> C", "=> C [0]"],
        result: Some(7),
    },
    Case {
        source: "try { Push(1), Push(0), Divide, Return, C: Reraise } => C lasti",
        says: &["catches itself", "move the handler out of the `try`"],
        mend: [", C: Reraise } => C lasti", " } => C lasti, C: Reraise"],
        result: None,
    },
    Case {
        source: "try { Push(1), Push(0), Divide, Return, C: Push(1), Pop, Reraise } => C lasti",
        says: &["always comes back to it; move it out of the `try` with the rest of its handler"],
        mend: [
            ", C: Push(1), Pop, Reraise } => C lasti",
            " } => C lasti, C: Push(1), Pop, Reraise",
        ],
        result: None,
    },
    Case {
        source: "#![step = miscounted] Push(1), Push(2), Add, Return",
        says: &[
            "check the steps: the one at 3 pops 1 and pushes 0, and the one at 2 pops 2 and pushes 0",
        ],
        mend: ["miscounted", "step"],
        result: Some(3),
    },
    Case {
        source: "#![step = miscounted] try { Push(1), Push(2), Add } => C, Jump(DONE), C: Pop, Push(0), DONE: Push(1), Pop, Jump(END), END: Push(5), Return",
        says: &["check the steps: the one at 2 pops 2 and pushes 0, and"],
        mend: ["miscounted", "step"],
        result: Some(5),
    },
    Case {
        source: "#![step = miscounted] try { Push(1), Push(0), Divide, Return, C: Pop, Push(7), Return } => C",
        says: &["catches itself", "if that instruction cannot raise, give its step `never_raises`"],
        mend: ["miscounted", "step"],
        result: Some(7),
    },
    Case {
        source: "#![step = miscounted] Push(1), try { Pop, Push(2) } => C, Return, C: Return",
        says: &["check its step, which pops 1 and lacks `never_raises`"],
        mend: ["miscounted", "step"],
        result: Some(2),
    },
    Case {
        source: "#![step = miscounted] try { Push(1), Push(0), Divide } => C, Return, C: Jump(END), END: Return",
        says: &["(depth 0 and the 0 that it receives)"],
        mend: ["miscounted", "step"],
        result: Some(FAULT),
    },
    Case {
        source: "#![step = miscounted] try { Push(1), Push(0), Divide } => C, C: Jump(END), END: Return",
        says: &["say with `receives` if it is given other than one value"],
        mend: ["miscounted", "step"],
        result: Some(FAULT),
    },
    Case {
        source: "CODE Push(7), Push(1), Push(0), Divide, Add, Return, Jump(4); 1..4 => 6 [0]",
        says: &["; write `1..4 => 6 [1]` if it is to keep what was on the stack"],
        mend: ["[0]", "[1]"],
        result: Some(7 + FAULT),
    },
    Case {
        source: "CODE Push(7), Push(1), Push(0), Divide, Add, Return, Jump(4); 1..4 => 6 [2]",
        says: &["; write `1..4 => 6 [1]` if the handler can do without the rest"],
        mend: ["[2]", "[1]"],
        result: Some(7 + FAULT),
    },
    Case {
        source: "CODE Push(7), Push(1), Push(0), Divide, Add, Return, Jump(5); 1..4 => 6 [1]",
        says: &["; pop the exception", "if that is a value that it keeps, lower its depth"],
        mend: ["[1]", "[0]"],
        result: Some(FAULT),
    },
];

/// It forgets the sum, that a `Pop` never raises, and that a handler is given the exception.
const MISCOUNTED: &str = "const fn miscounted(code: &[Op], at: u32) -> Step {
    match code[at as usize] {
        Add => Step::new(1, 2, 0),
        Pop => Step::new(1, 1, 0),
        Jump(_) => step(code, at).receives(0),
        _ => step(code, at),
    }
}";

/// A function that runs the program, on one line.
fn function(number: usize, source: &str) -> String {
    let source = source.replace('\n', " ");
    let body = if let Some((code, rows)) =
        source.strip_prefix("CODE").and_then(|s| s.split_once(';'))
    {
        format!(
            "const CODE: &[Op] = &[{code}]; \
             run_with(CODE, extab::exception_table! {{ #![verify(CODE, step)] {rows} }}, None, 0, vec![])"
        )
    } else {
        let (option, code) = match source.starts_with('#') {
            true => source.split_at(source.find(']').unwrap() + 1),
            false => ("#![step = step]", &source[..]),
        };
        format!(
            "extab::assemble!({option} static P: Program<Op> = {{ {code} }};); run(&P, 0, vec![])"
        )
    };
    format!("fn case_{number}() -> Option<u32> {{ {body} }}\n")
}

fn package(source_of: impl Fn(&Case) -> String) -> String {
    let functions: String =
        CASES.iter().enumerate().map(|(i, case)| function(i, &source_of(case))).collect();
    let calls: String =
        (0..CASES.len()).map(|i| format!("println!(\"{{:?}}\", case_{i}());")).collect();
    format!(
        "#![allow(dead_code)] {functions}{MACHINE} use Op::*; {MISCOUNTED} fn main() {{ {calls} }}"
    )
}

#[test]
fn each_mistake_gets_its_advice() {
    let output = scratch::cargo("check", "mistaken", &package(|case| case.source.into()));
    let errors = String::from_utf8(output.stderr).unwrap();
    let lines: Vec<&str> = errors.lines().collect();
    for (case, line) in CASES.iter().zip(1..) {
        let marks_it = |pair: &&[&str]| {
            pair[0].starts_with("error") && pair[1].contains(&format!("main.rs:{line}:"))
        };
        let message =
            lines.windows(2).find(marks_it).unwrap_or_else(|| panic!("{} compiles", case.source))
                [0];
        let mut rest = message;
        for words in case.says {
            rest = rest.split_once(words).unwrap_or_else(|| panic!("no {words:?} in {message}")).1;
        }
    }
}

#[test]
fn following_the_advice_gives_the_program_that_was_meant() {
    let mended = package(|Case { source, mend: [old, new], .. }| {
        assert!(source.contains(old), "{source}");
        source.replace(old, new)
    });
    let expected: String = CASES.iter().map(|case| format!("{:?}\n", case.result)).collect();
    assert_eq!(scratch::run("mended", &mended), expected);
}
