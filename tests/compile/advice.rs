//! Common mistakes. Each gets its kind of error, whose help or section in the manual gives the true
//! cause, and fixing that cause gives the program that was meant.

use crate::error_page::sections;
use crate::errors::messages_by_line;
use crate::scratch;

const MACHINE: &str = include_str!("../support/machine.rs");

struct Case {
    /// The code of a program, or after `CODE` and `;` the rows of a table.
    source: &'static str,
    /// The heading of the error's section in `docs/errors.md`.
    kind: &'static str,
    /// A fact that the message states.
    says: &'static str,
    /// The true cause, in words that the help or that section has.
    cause: &'static str,
    /// What the fix replaces, and with what.
    fix: [&'static str; 2],
    result: Option<u32>,
}

const FAULT: u32 = 99;

const DEPTHS: &str = "is reached with …, but with";
const FALLS_IN: &str = "falls into the handler";
const KEPT: &str = "may raise with … left on the stack";
const UNDERFLOW: &str = "pops …, but the stack has";
const UNREACHABLE: &str = "is unreachable";

const CASES: &[Case] = &[
    Case {
        source: "Push(1), Add, Return",
        kind: UNDERFLOW,
        says: "pops 2 values, but the stack has 1",
        cause: "a missing push",
        fix: ["Add", "Push(2), Add"],
        result: Some(3),
    },
    Case {
        source: "Push(4), Call(F), Return, fn F: Push(2), Divide, Return",
        kind: UNDERFLOW,
        says: "at 4 pops 2 values",
        cause: "uncounted arguments",
        fix: ["fn F:", "fn F [1]:"],
        result: Some(2),
    },
    Case {
        source: "Push(4), Call(F), Return, F: Push(2), Divide, Return",
        kind: UNREACHABLE,
        says: "at 3 (`F`)",
        cause: "lacks `fn`",
        fix: ["F: Push", "fn F [1]: Push"],
        result: Some(2),
    },
    // Its handler and a label inside that come first, but are dead only because it is.
    Case {
        source: "Push(0), Call(F), Return, C: Jump(X), X: Return,
                 F: try { Push(1), Push(0), Divide } => C, Add, Return",
        kind: UNREACHABLE,
        says: "at 5 (`F`)",
        cause: "lacks `fn`",
        fix: ["F: try", "fn F [1]: try"],
        result: Some(FAULT),
    },
    Case {
        source: "try { Push(1), Return, X: Push(2), Return } => C, C: Return",
        kind: UNREACHABLE,
        says: "at 2 (`X`)",
        cause: "left over",
        fix: ["X: Push(2), Return", ""],
        result: Some(1),
    },
    Case {
        source: "Push(1), Push(0), JumpIfZero(DONE), Push(2), DONE: Return",
        kind: DEPTHS,
        says: "1 value from 2, but with 2 values from 3",
        cause: "a missing pop",
        fix: ["Push(2),", "Push(2), Add,"],
        result: Some(1),
    },
    Case {
        source: "Push(1), Push(2), Add",
        kind: "runs off the end of the code",
        says: "after the instruction at 2",
        cause: "no return",
        fix: ["Add", "Add, Return"],
        result: Some(3),
    },
    Case {
        source: "try { Push(1), Push(0), Divide } => C, DONE: Return, C: Push(7), Jump(DONE)",
        kind: DEPTHS,
        says: "comes from the handler `C`",
        cause: "an exception left on the stack",
        fix: ["C: ", "C: Pop, "],
        result: Some(7),
    },
    Case {
        source: "try { Push(1), Push(0), Divide } => C lasti, DONE: Return, C: Pop, Push(7), Jump(DONE)",
        kind: DEPTHS,
        says: "0 kept, the offset for `lasti`, and",
        cause: "a `lasti` that it does not need",
        fix: [" lasti", ""],
        result: Some(7),
    },
    Case {
        source: "try { Push(1), Push(0), Divide } => C, DONE: Return, C: Pop, Jump(DONE)",
        kind: DEPTHS,
        says: "but with 0 values from 5",
        cause: "a missing push",
        fix: ["Pop,", "Pop, Push(7),"],
        result: Some(7),
    },
    Case {
        source: "Push(1), try { Push(1), Push(0), Divide } => C, DONE: Add, Return,
                 C: Pop, Pop, Push(7), Jump(DONE)",
        kind: DEPTHS,
        says: "1 kept and the exception",
        cause: "a missing `lasti`",
        fix: ["=> C", "=> C lasti"],
        result: Some(8),
    },
    Case {
        source: "Push(1), try { Push(1), Push(0), Divide } => C [0], DONE: Add, Return, C: Jump(DONE)",
        kind: DEPTHS,
        says: "0 kept and the exception",
        cause: "handler depth is too small",
        fix: ["[0]", "[1]"],
        result: Some(1 + FAULT),
    },
    Case {
        source: "try { Push(1), Push(0), Divide } => C, Return, C: Reraise",
        kind: UNDERFLOW,
        says: "the handler `C` starts with 1 value",
        cause: "a missing `lasti`",
        fix: ["=> C", "=> C lasti"],
        result: None,
    },
    Case {
        source: "Push(100), try { try { Push(1), Push(0), Divide } => CLEAN, Jump(OUTER),
                 CLEAN: Push(0), Pop, Reraise } => OUTER, OUTER: Add, Return",
        kind: KEPT,
        says: "comes from the handler `CLEAN`",
        cause: "a missing `lasti`",
        fix: ["=> CLEAN", "=> CLEAN lasti"],
        result: Some(100 + FAULT),
    },
    Case {
        source: "Push(100), try { try { Push(1), Push(0), Divide } => C, Jump(OUTER),
                 C: Pop, Pop, Push(1), Push(0), Divide, Jump(OUTER) } => OUTER, OUTER: Add, Return",
        kind: KEPT,
        says: "comes from the handler `C`",
        cause: "a missing `lasti`",
        fix: ["=> C", "=> C lasti"],
        result: Some(100 + FAULT),
    },
    Case {
        source: "Push(1), try { Push(0), Divide } => C lasti, Return, C: Add, Return",
        kind: KEPT,
        says: "`try` => C [1] lasti",
        cause: "handler depth is too great",
        fix: ["=> C lasti", "=> C [0] lasti"],
        result: Some(2 + FAULT),
    },
    Case {
        source: "Push(1), try { Push(0), Divide, Push(1), Push(2) } => C,
                 Pop, Pop, Pop, Push(1), try { Push(1), Add } => C, Return, C: Return",
        kind: KEPT,
        says: "`try` => C [1]",
        cause: "lower the depth in all of them",
        fix: ["=> C,", "=> C [0],"],
        result: Some(FAULT),
    },
    Case {
        source: "Push(200), try { Push(1), Push(0), Divide, Divide } => C, Return, C: Add, Return",
        kind: KEPT,
        says: "at 4 may raise",
        cause: "range is too long",
        fix: [", Divide } => C,", " } => C, Divide,"],
        result: Some(200 + FAULT),
    },
    Case {
        source: "Push(5), try { Push(1), Push(1), Divide, Pop } => C, C: Pop, DONE: Return",
        kind: FALLS_IN,
        says: "with 1 value from 4",
        cause: "no jump over the handler",
        fix: ["C: ", "Jump(DONE), C: "],
        result: Some(5),
    },
    Case {
        source: "try { Push(1), Push(0), Divide } => C, try { Push(0), JumpIfZero(C2) } => C, C2: Return, C: Return",
        kind: "the handler at … is shared",
        says: "both 1 value and 2 values",
        cause: "need the same depth",
        fix: ["=> C, C2", "=> C [0], C2"],
        result: Some(FAULT),
    },
    Case {
        source:
            "Jump(MID), try { TOP: Push(7), Return, MID: Push(1), Push(0), Divide } => C, Return,
                 C: Pop, Jump(TOP)",
        kind: "its handler has no depth",
        says: "from the instruction at 1 (`TOP`)",
        cause: "no `[depth]`",
        fix: ["=> C", "=> C [0]"],
        result: Some(7),
    },
    Case {
        source: "try { Push(1), Push(0), Divide, Return, C: Reraise } => C lasti",
        kind: "catches itself",
        says: "covered by `try` => C [0] lasti",
        cause: "a handler inside its own `try`",
        fix: [", C: Reraise } => C lasti", " } => C lasti, C: Reraise"],
        result: None,
    },
    Case {
        source: "try { Push(1), Push(0), Divide, Return, C: Push(1), Pop, Reraise } => C lasti",
        kind: "raises for ever",
        says: "the handler `C` leads back to 6",
        cause: "handler inside its own `try`",
        fix: [", C: Push(1), Pop, Reraise } => C lasti", " } => C lasti, C: Push(1), Pop, Reraise"],
        result: None,
    },
    Case {
        source: "#![step = miscounted] Push(1), Push(2), Add, Return",
        kind: UNDERFLOW,
        says: "at 3 pops 1 value",
        cause: "a wrong step",
        fix: ["miscounted", "step"],
        result: Some(3),
    },
    Case {
        source: "#![step = miscounted] try { Push(1), Push(2), Add } => C, Jump(DONE), C: Pop, Push(0), DONE: Push(1), Pop, Jump(END), END: Push(5), Return",
        kind: DEPTHS,
        says: "0 values from 3, but with 1 value from 5",
        cause: "a wrong step",
        fix: ["miscounted", "step"],
        result: Some(5),
    },
    Case {
        source: "#![step = miscounted] try { Push(1), Push(0), Divide, Return, C: Pop, Push(7), Return } => C",
        kind: "catches itself",
        says: "its first instruction may raise",
        cause: "lacks `never_raises`",
        fix: ["miscounted", "step"],
        result: Some(7),
    },
    Case {
        source: "#![step = miscounted] Push(1), try { Pop, Push(2) } => C, Return, C: Return",
        kind: KEPT,
        says: "its step pops 1",
        cause: "lacks `never_raises`",
        fix: ["miscounted", "step"],
        result: Some(2),
    },
    Case {
        source: "#![step = miscounted] try { Push(1), Push(0), Divide } => C, Return, C: Jump(END), END: Return",
        kind: UNDERFLOW,
        says: "the 0 that it `receives`",
        cause: "a wrong `receives`",
        fix: ["miscounted", "step"],
        result: Some(FAULT),
    },
    Case {
        source: "#![step = miscounted] try { Push(1), Push(0), Divide } => C, C: Jump(END), END: Return",
        kind: FALLS_IN,
        says: "the 0 that it `receives`",
        cause: "a wrong `receives`",
        fix: ["miscounted", "step"],
        result: Some(FAULT),
    },
    Case {
        source: "CODE Push(7), Push(1), Push(0), Divide, Add, Return, Jump(4); 1..4 => 6 [0]",
        kind: DEPTHS,
        says: "but with 1 value from 6",
        cause: "handler depth is too small",
        fix: ["[0]", "[1]"],
        result: Some(7 + FAULT),
    },
    Case {
        source: "CODE Push(7), Push(1), Push(0), Divide, Add, Return, Jump(4); 1..4 => 6 [2]",
        kind: KEPT,
        says: "covered by 1..4 => 6 [2]",
        cause: "handler depth is too great",
        fix: ["[2]", "[1]"],
        result: Some(7 + FAULT),
    },
    Case {
        source: "CODE Push(7), Push(1), Push(0), Divide, Add, Return, Jump(5); 1..4 => 6 [1]",
        kind: DEPTHS,
        says: "1 kept and the exception",
        cause: "too small or too great",
        fix: ["[1]", "[0]"],
        result: Some(FAULT),
    },
    // Lowering the depth of `OUTER` instead would let `Reraise` take the 100 for an offset.
    Case {
        source: "Push(100), try { Push(1), Push(0), Divide } => CLEAN, Add, Return,
                 try { CLEAN: Push(0), Pop, Reraise } => OUTER [1], OUTER: Add, Return",
        kind: KEPT,
        says: "comes from the handler `CLEAN`",
        cause: "a missing `lasti`",
        fix: ["=> CLEAN", "=> CLEAN lasti"],
        result: Some(100 + FAULT),
    },
    Case {
        source: "Push(0), Call(F), Return, F: try { Push(0), Divide } => H [0], Return, H: Return",
        kind: UNREACHABLE,
        says: "at 3 (`F`)",
        cause: "the number of its arguments",
        fix: ["F: try", "fn F [1]: try"],
        result: Some(FAULT),
    },
    Case {
        source: "try { Push(1), Push(0), Divide } => C, DONE: Return, C: Jump(0)",
        kind: DEPTHS,
        says: "0 values at the start, but with 1 value from 4",
        cause: "never patched",
        fix: ["Jump(0)", "Jump(DONE)"],
        result: Some(FAULT),
    },
    Case {
        source: "#![step = registers] try { Push(0), Pop } => C, DONE: Push(0), Return, C: Jump(DONE)",
        kind: DEPTHS,
        says: "starts with 1 value: 0 kept and the exception",
        cause: "lacks `receives`",
        fix: ["registers", "registers_that_receive_nothing"],
        result: Some(0),
    },
    Case {
        source: "#![step = reading] Push(7), try { Jump(NEXT), NEXT: Push(0), Pop } => C, Return, C: Add, Return",
        kind: KEPT,
        says: "its step pops 1",
        cause: "a step that pops what it only reads",
        fix: ["reading", "step"],
        result: Some(7),
    },
];

/// `miscounted` forgets the sum, that a `Pop` never raises, and that a handler is given the exception.
/// `reading` says that a jump pops a value and pushes it again. `registers` counts no values.
const OTHER_STEPS: &str = "const fn miscounted(code: &[Op], at: u32) -> Step {
    match code[at as usize] {
        Add => Step::new(1, 2, 0),
        Pop => Step::new(1, 1, 0),
        Jump(_) => step(code, at).receives(0),
        _ => step(code, at),
    }
}
const fn reading(code: &[Op], at: u32) -> Step {
    match code[at as usize] {
        Jump(to) => Step::new(1, 1, 1).branch(to, 1, 1).stop(),
        _ => step(code, at),
    }
}
const fn registers(code: &[Op], at: u32) -> Step {
    match code[at as usize] {
        Jump(_) => step(code, at),
        Return => Step::new(1, 0, 0).stop(),
        _ => Step::new(1, 0, 0),
    }
}
const fn registers_that_receive_nothing(code: &[Op], at: u32) -> Step {
    registers(code, at).receives(0)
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
        // The machine has a stack, whatever the steps say.
        let stack_size = if option.contains("registers") { "None" } else { "P.stack_size()" };
        format!(
            "extab::assemble!({option} static P: Program<Op> = {{ {code} }};); run_with(P.code(), P.handlers(), {stack_size}, 0, vec![])"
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
        "#![allow(dead_code)] {functions}{MACHINE} use Op::*; {OTHER_STEPS} fn main() {{ {calls} }}"
    )
}

#[test]
fn each_mistake_gets_its_kind_of_error_and_finds_its_cause() {
    let output = scratch::cargo("check", "mistaken", &package(|case| case.source.into()));
    let messages = messages_by_line(&String::from_utf8(output.stderr).unwrap());
    let sections = sections();
    for (case, line) in CASES.iter().zip(1..) {
        let message = messages.get(&line).unwrap_or_else(|| panic!("{} compiles", case.source));
        let section = sections.iter().find(|section| section.heading == case.kind).unwrap();
        assert!(
            section.is_for(message) && message.contains(case.says),
            "{}: {message}",
            case.source
        );
        let advice = format!("{} {}", message.lines().last().unwrap(), section.prose());
        assert!(advice.contains(case.cause), "{}: no {:?} in {advice}", case.source, case.cause);
    }
}

#[test]
fn fixing_the_cause_gives_the_program_that_was_meant() {
    let fixed = package(|Case { source, fix: [old, new], .. }| {
        assert!(source.contains(old), "{source}");
        source.replace(old, new)
    });
    let expected: String = CASES.iter().map(|case| format!("{:?}\n", case.result)).collect();
    assert_eq!(scratch::run("fixed", &fixed), expected);
}

/// The two places in which `docs/assemble.md` says that rustc refuses a label.
#[test]
fn each_limit_on_labels_is_real_and_its_fix_compiles() {
    let long = |first: &str, macro_calls: usize| {
        let labels: String = (1..64).map(|label| format!("L{label}: ")).collect();
        let calls = "line!(), ".repeat(macro_calls - 1);
        format!("fn A: {first}, DONE: {labels} {calls} fn B: DONE: {labels} 0")
    };
    let (import, constant) = ("use DONE as TARGET;", "const TARGET: u32 = DONE;");
    for (code, error, [old, new]) in [
        ("..[matches!(1, DONE) as u32], DONE:", "E0391", ["matches!(1, DONE)", "(1 == DONE)"]),
        ("..[matches!(0, HERE) as u32]", "E0391", ["matches!(0, HERE)", "(0 == HERE)"]),
        ("..jump::<DONE>(0), DONE:", "E0391", ["::<DONE>(0)", "::<0>(DONE)"]),
        (&long("renamed!()", 65), "E0659", [import, constant]),
        (&long("renamed!()", 65), "E0659", ["line!(),  fn B", "fn B"]),
        (
            &long("renamed!()", 65),
            "E0659",
            ["A: renamed!()", "A: { use DONE as D; D + line!() * 0 }"],
        ),
    ] {
        let source = format!(
            "#![allow(unused)]
            const fn jump<const TO: u32>(to: u32) -> [u32; 1] {{ [TO + to] }}
            macro_rules! renamed {{ () => {{{{ {import} TARGET }}}} }}
            extab::assemble!(static P: extab::Program<u32> = {{ {code} }};);
            fn main() {{ print!(\"{{}}\", P.code()[0]); }}"
        );
        let errors = scratch::cargo("check", "label_limit", &source).stderr;
        assert!(String::from_utf8(errors).unwrap().contains(error), "{code}");
        assert_eq!(scratch::run("label_limit_fixed", &source.replace(old, new)), "1", "{code}");
    }
}

#[test]
#[ignore = "needs -Zbuild-std"]
fn the_section_that_errors_suggest_builds_for_macos() {
    let build = |option: &str| {
        let source = format!(
            "#![no_std] pub static T: extab::Table = extab::exception_table! {{ {option} 0..1 => 2 }};"
        );
        let package = scratch::Package::new("macos", "2024", "", "");
        package.write("src/lib.rs", &source);
        let mut build = package.cargo("build");
        build.args(["--lib", "-Zbuild-std=core,alloc", "--target", "aarch64-apple-darwin"]);
        String::from_utf8(build.output().unwrap().stderr).unwrap()
    };
    let refusal = build("#![unsafe(link_section = \".extab\")]");
    assert!(refusal.to_lowercase().contains("mach-o"), "{refusal}");
    for mistake in ["#![link_section = \".extab\"]", "#![unsafe(section = \".extab\")]"] {
        let error = build(mistake);
        let suggestion = error.split('`').find(|quoted| quoted.starts_with("#![")).expect(&error);
        assert_eq!(build(suggestion), "", "{suggestion}");
    }
}
