//! `assemble!` on generated programs, against a naive assembler and a tree-walking evaluator.

use std::collections::HashMap;
use std::fmt::Write;

use extab::{Entry, TableBuf};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::{scratch, support};

const MACHINE: &str = include_str!("../support/machine.rs");

#[derive(Clone, Debug)]
enum Expr {
    Number(u8),
    Add(Box<[Expr; 2]>),
    Divide(Box<[Expr; 2]>),
    /// Calls the function that divides its argument by the program's second expression.
    Call(Box<Expr>),
    Try {
        parts: Box<[Expr; 2]>,
        lasti: bool,
        gives_depth: bool,
    },
}

fn expr(may_call: bool) -> impl Strategy<Value = Expr> {
    (0..3_u8).prop_map(Expr::Number).prop_recursive(6, 60, 2, move |inner| {
        let two = [inner.clone(), inner.clone()].prop_map(Box::new);
        prop_oneof![
            1 => two.clone().prop_map(Expr::Add),
            2 => two.clone().prop_map(Expr::Divide),
            1 => inner.prop_map(move |e| if may_call { Expr::Call(e.into()) } else { e }),
            3 => (two, any::<[bool; 2]>())
                .prop_map(|(parts, [lasti, gives_depth])| Expr::Try { parts, lasti, gives_depth }),
        ]
    })
}

fn evaluate(expr: &Expr, divisor: &Expr) -> Option<u32> {
    let value = |expr| evaluate(expr, divisor);
    match expr {
        Expr::Number(number) => Some((*number).into()),
        Expr::Add(two) => Some(value(&two[0])? + value(&two[1])?),
        Expr::Divide(two) => value(&two[0])?.checked_div(value(&two[1])?),
        Expr::Call(argument) => value(argument)?.checked_div(value(divisor)?),
        Expr::Try { parts, .. } => value(&parts[0]).or_else(|| value(&parts[1])),
    }
}

/// Writes the macro's input, and notes what each offset must hold and which handler it has.
#[derive(Default)]
struct Oracle {
    in_bytes: bool,
    source: String,
    instructions: Vec<(usize, &'static str, String)>,
    handlers: Vec<Option<(String, u32, bool)>>,
    labels: HashMap<String, u32>,
    open: Vec<(String, u32, bool)>,
    stack_size: u32,
}

impl Oracle {
    fn emit(&mut self, name: &'static str, operand: &str, depth: u32) {
        let (text, len) = match (self.in_bytes, name) {
            (false, _) if operand.is_empty() => (format!("Op::{name}"), 1),
            (false, _) => (format!("Op::{name}({operand})"), 1),
            (true, "Push") if operand == "1" => ("PUSH, 1".into(), 2),
            (true, "Push") => (format!("..push({operand})"), 2),
            (true, "Jump") => (format!("..jump({operand}, HERE)"), 3),
            (true, "Call") => (format!("..call({operand})"), 5),
            (true, _) => (name.to_uppercase(), 1),
        };
        writeln!(self.source, "{text},").unwrap();
        self.instructions.push((self.handlers.len(), name, operand.into()));
        self.handlers.extend(vec![self.open.last().cloned(); len]);
        self.stack_size = self.stack_size.max(depth);
    }

    fn label(&mut self, name: &str, written: &str) {
        writeln!(self.source, "{written}:").unwrap();
        self.labels.insert(name.into(), self.handlers.len() as u32);
    }

    fn expr(&mut self, expr: &Expr, depth: u32) {
        match expr {
            Expr::Number(number) => self.emit("Push", &number.to_string(), depth),
            Expr::Add(two) | Expr::Divide(two) => {
                self.expr(&two[0], depth);
                self.expr(&two[1], depth + 1);
                self.emit(if let Expr::Add(_) = expr { "Add" } else { "Divide" }, "", depth + 2);
            }
            Expr::Call(argument) => {
                self.expr(argument, depth);
                self.emit("Call", "F", depth + 1);
            }
            Expr::Try { parts, lasti, gives_depth } => {
                let [catch, done] = ["C", "D"].map(|name| format!("{name}{}", self.source.len()));
                self.source += "try {\n";
                self.open.push((catch.clone(), depth, *lasti));
                self.expr(&parts[0], depth);
                self.open.pop();
                let kept = if *gives_depth { format!("[{depth}]") } else { String::new() };
                writeln!(
                    self.source,
                    "}} => {catch} {kept} {},",
                    ["", "lasti"][usize::from(*lasti)]
                )
                .unwrap();
                self.emit("Jump", &done, depth + 1);
                self.label(&catch, &catch);
                (1..=1 + u32::from(*lasti))
                    .rev()
                    .for_each(|left| self.emit("Pop", "", depth + left));
                self.expr(&parts[1], depth);
                self.label(&done, &done);
            }
        }
    }

    fn code(&self) -> String {
        let instruction =
            |(at, name, operand): &(usize, &str, String)| match self.labels.get(operand) {
                Some(offset) => format!("({at}, {name}({offset}))"),
                None if operand.is_empty() => format!("({at}, {name})"),
                None => format!("({at}, {name}({operand}))"),
            };
        format!("[{}]", self.instructions.iter().map(instruction).collect::<Vec<_>>().join(", "))
    }

    fn table(&self) -> TableBuf {
        let mut start = 0;
        let entry = |run: &[Option<(String, u32, bool)>]| {
            start += run.len() as u32;
            let (label, depth, lasti) = run[0].clone()?;
            Some(Entry {
                start: start - run.len() as u32,
                end: start,
                target: self.labels[&label],
                depth,
                lasti,
            })
        };
        TableBuf::from_entries(self.handlers.chunk_by(PartialEq::eq).filter_map(entry)).unwrap()
    }
}

const SHOW: &str = r#"
fn show<T: Code>(program: &Program<T>) {
    let (mut at, mut code) = (0, Vec::new());
    while (at as usize) < program.code().len() {
        let (op, len) = T::fetch(program.code(), at);
        code.push((at, op));
        at += len;
    }
    let (table, size) = (program.handlers(), program.stack_size());
    println!("{code:?} {:?} {size:?} {:?}", table.as_bytes(), run(program, 0, vec![]));
}"#;

/// Assembles each main expression with its divisor, in both forms, and compares all that comes out.
fn compare(name: &str, programs: &[(Expr, Expr)]) {
    let (mut source, mut expected) =
        (format!("#![allow(dead_code)]\n{MACHINE}{SHOW}\nfn main() {{"), Vec::new());
    for ((main, divisor), in_bytes) in programs.iter().flat_map(|p| [(p, false), (p, true)]) {
        let mut oracle = Oracle { in_bytes, ..Oracle::default() };
        oracle.expr(main, 0);
        oracle.emit("Return", "", 1);
        oracle.label("F", "fn F [1]");
        oracle.expr(divisor, 1);
        oracle.emit("Divide", "", 2);
        oracle.emit("Return", "", 1);
        let (step, element) = if in_bytes { ("byte_step", "u8") } else { ("step", "Op") };
        let items = &oracle.source;
        source += &format!(
            "{{ extab::assemble! {{ #![step = {step}] static P: Program<{element}> = {{ {items} }}; }} show(&P); }}\n"
        );
        let (table, result) = (oracle.table(), evaluate(main, divisor));
        expected.push(format!(
            "{} {:?} Some({}) {result:?}",
            oracle.code(),
            table.as_bytes(),
            oracle.stack_size
        ));
    }
    let printed = scratch::run(name, &(source + "}"));
    assert_eq!(printed.lines().count(), expected.len());
    printed.lines().zip(expected).for_each(|(printed, expected)| assert_eq!(printed, expected));
}

#[test]
fn generated_programs_give_the_same_code_table_and_results() {
    let mut runner = TestRunner::new(support::seeded(1));
    let programs: Vec<_> = (0..100)
        .map(|_| (expr(true), expr(false)).new_tree(&mut runner).unwrap().current())
        .collect();
    let uncaught = programs.iter().filter(|(main, divisor)| evaluate(main, divisor).is_none());
    assert!((10..90).contains(&uncaught.count()));
    compare("assembled", &programs);
}

mod large {
    use super::*;

    #[test]
    #[ignore = "slow; `.ci/run large` runs it"]
    fn ten_thousand_instructions_and_deep_nests_draw_no_warning() {
        let guarded = |body| Expr::Try {
            parts: [body, Expr::Number(1)].into(),
            lasti: true,
            gives_depth: false,
        };
        let leaf = guarded(Expr::Divide([Expr::Number(1), Expr::Number(0)].into()));
        let doubled = |half: Expr, _| Expr::Add([half.clone(), half].into());
        let long = (0..10).fold(Expr::Add([leaf.clone(), Expr::Number(2)].into()), doubled);
        compare("assembled_long", &[(long, (0..200).fold(leaf, |body, _| guarded(body)))]);
    }

    fn enums(code: &str) -> String {
        format!(
            "#![allow(dead_code)] {MACHINE} use Op::*;
            extab::assemble!(#![step = step] static P: Program<Op> = {{ {code} }};);
            fn main() {{ print!(\"{{:?}}\", run(&P, 0, vec![])); }}"
        )
    }

    #[test]
    #[ignore = "slow; `.ci/run large` runs it"]
    fn a_chain_of_handlers_compiles_when_laid_out_last_to_first() {
        let handler =
            |i| format!("H{i}: Pop, try {{ Push(1), Push(0), Divide }} => H{}, Return,", i + 1);
        let chain: String = (0..2000).rev().map(handler).collect();
        let source = enums(&format!("Push(0), Jump(H0), H2000: Return, {chain}"));
        assert_eq!(scratch::run("chained", &source), "Some(99)");
    }

    #[test]
    #[ignore = "slow; `.ci/run large` runs it"]
    fn a_hundred_thousand_instructions_compile_and_a_mistake_at_their_end_is_told() {
        let divisions = "Push(1), Divide, ".repeat(7);
        let block = |i| {
            format!(
                "try {{ Push(1), {divisions} }} => C{i}, Jump(D{i}), C{i}: Pop, Push(0), D{i}: Add, Jump(E{i}), E{i}:\n"
            )
        };
        let code: String = (0..5000).map(block).collect();
        let program = |last| {
            enums(&format!(
                "TOP: Push(0), {code} try {{ Push(1), Divide }} => END {last}, END: Return, fn F: Push(0), Push(0), try {{ Reraise }} => G [0], G: Pop, Jump(TOP)"
            ))
        };
        assert_eq!(scratch::run("longest", &program("[0]")), "Some(5000)");
        let errors =
            String::from_utf8(scratch::cargo("check", "longest", &program("")).stderr).unwrap();
        assert!(
            errors.contains("the instruction at 100002 may raise with 0 values"),
            "{errors:.500}"
        );
        assert!(
            errors.contains("covered by `try` => END [1]") && errors.contains("1 previous error")
        );
    }
}
