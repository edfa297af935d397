//! The conformance suite finds each mistake of the compiler, and of the VM, by running programs.

use extab::FlowWarningKind::DeadTry;
use extab::{Entry, Table, TableBuf};
use extab_conformance::Construct::*;
use extab_conformance::{Case, Language, Report, Runner};

use crate::MISTAKES;
use crate::compiler::Mistake::{self, BreakLeavesValue, ExceptionNotPopped, NoEntryPoint};
use crate::compiler::compile;
use crate::language::{Statement, reach};
use crate::machine::VmMistake::*;
use crate::machine::{Code, End, Op};

const BOTH_VMS: [bool; 2] = [true, false];

/// The compiler has no parser, so the templates spell its syntax tree.
fn language() -> Language {
    let try_catch = "Try(body: [<body>], prints_exception: true, catch: [<catch>]),";
    Language::new()
        .with(Main, "[<body>]")
        .with(Print, "Print(<n>),")
        .with(Throw, "Throw(<n>),")
        .with(Throw, "Function([Throw(<n>)]),")
        .with(TryCatch, try_catch)
        .with(TryFinally, "Finally(body: [<body>], finally: [<finally>]),")
        .with(Loop, "Twice([<body>]),")
        .with(Break, "Break,")
        .with(Continue, "Continue,")
        .with(Call, "Function([<body>]), PrintResult,")
        .with(Return, "Return(<n>),")
        .with(Local, "Keep(<n>, [<body>]),")
}

fn parse(source: &str) -> Vec<Statement> {
    ron::from_str(source).unwrap()
}

fn code_of(source: &str, has_stack: bool, mistake: Option<Mistake>) -> Code {
    compile(&parse(source), has_stack, mistake)
}

/// A VM gives what it printed, and how it ended.
trait Vm: Fn(&str) -> (Vec<u32>, End) {}
impl<T: Fn(&str) -> (Vec<u32>, End)> Vm for T {}

fn report_on(cases: impl Iterator<Item = Case>, vm: impl Vm) -> Report {
    Runner::new().max_failures(1).run(cases, |source| {
        let (printed, end) = vm(source);
        let ending = (end != End::Returned).then(|| format!("{end:?}"));
        printed.iter().map(|number| format!("{number} ")).chain(ending).collect()
    })
}

fn assert_passes(depth: u32, random_programs: u64, vm: impl Vm) {
    let random = language().random_cases(0..random_programs).unwrap();
    let report = report_on(language().cases(depth).unwrap().chain(random), vm);
    assert!(report.passed(), "{report}");
}

/// Whether the nests find the VM's bug, and the random programs find it too.
fn is_found(depth: u32, vm: impl Vm) -> bool {
    !report_on(language().cases(depth).unwrap(), &vm).passed()
        && !report_on(language().random_cases(0..20_000).unwrap(), &vm).passed()
}

fn assert_the_correct_compiler_passes(depth: u32, random_programs: u64) {
    // Only a random program can have a `try` that is never reached, so no nest may get a warning.
    for case in language().cases(depth).unwrap() {
        assert!(!reach(&parse(case.source()), true).has_dead_try, "{}", case.name());
    }
    for has_stack in BOTH_VMS {
        assert_passes(depth, random_programs, |source: &str| {
            let program = parse(source);
            let code = compile(&program, has_stack, None);
            let flow = code.flow();
            let has_dead_try = reach(&program, true).has_dead_try;
            assert!(flow.warnings().unwrap().iter().all(|it| has_dead_try && it.kind() == DeadTry));
            let with_table = code.run(Some(flow.table().unwrap().as_table()), 0);
            assert_eq!(with_table, code.run(None, 0));
            with_table
        });
    }
}

#[test]
fn the_correct_compiler_passes_with_a_block_stack_and_with_a_table() {
    assert_the_correct_compiler_passes(2, 1000);
}

mod large {
    #[test]
    #[ignore = "slow"]
    fn the_correct_compiler_passes_depth_3_and_20_000_random_programs() {
        super::assert_the_correct_compiler_passes(3, 20_000);
    }
}

#[test]
fn each_mistake_of_the_compiler_is_found_unless_the_code_is_the_same() {
    for ((mistake, _), has_stack) in MISTAKES.into_iter().flat_map(|it| BOTH_VMS.map(|vm| (it, vm)))
    {
        let is_about_the_stack = matches!(mistake, ExceptionNotPopped | BreakLeavesValue);
        if mistake == NoEntryPoint || (is_about_the_stack && !has_stack) {
            for case in language().cases(2).unwrap() {
                let [right, wrong] =
                    [None, Some(mistake)].map(|it| code_of(case.source(), has_stack, it));
                assert_eq!(right.ops, wrong.ops, "{mistake:?}");
            }
        } else {
            let vm = |source: &str| code_of(source, has_stack, Some(mistake)).run(None, 0);
            assert!(is_found(2, vm), "{mistake:?}, with has_stack = {has_stack}");
        }
    }
}

#[test]
fn a_stack_that_is_not_cut_back_is_found() {
    let vm = |source: &str| code_of(source, true, None).run_making(Some(StackNotCutBack), None, 0);
    assert!(is_found(3, vm));
}

/// A compiler need not pop its handlers just before a return, if the return discards them.
fn relying_on_return(mut code: Code) -> Code {
    for at in 0..code.ops.len() {
        let next = code.ops[at..].iter().find(|op| !matches!(op, Op::PopHandler | Op::Pop));
        if code.ops[at] == Op::PopHandler && matches!(next, Some(Op::Return(_))) {
            code.ops[at] = Op::Jump(at as u32 + 1);
        }
    }
    code
}

#[test]
fn a_handler_that_outlives_its_frame_is_found() {
    for has_stack in BOTH_VMS {
        let code = |source: &str| relying_on_return(code_of(source, has_stack, None));
        assert_passes(2, 1000, |source: &str| code(source).run(None, 0));
        assert!(is_found(2, |source: &str| code(source).run_making(
            Some(HandlerOutlivesFrame),
            None,
            0
        )));
    }
}

#[test]
fn looking_up_the_return_address_is_found() {
    for has_stack in BOTH_VMS {
        assert!(is_found(2, |source: &str| {
            let code = code_of(source, has_stack, None);
            let table = code.flow().table().unwrap();
            code.run_making(Some(LooksUpReturnAddress), Some(table.as_table()), 0)
        }));
    }
}

#[test]
fn an_outer_handler_that_wins_over_an_inner_one_is_found() {
    let vm =
        |source: &str| code_of(source, true, None).run_making(Some(OutermostHandlerWins), None, 0);
    assert!(is_found(2, vm));
}

#[test]
fn a_handler_that_is_never_entered_is_found() {
    let vm = |source: &str| code_of(source, true, None).run(Some(Table::default()), 0);
    assert!(is_found(2, vm));
}

/// The code's table, but with each `catch` covered by its own handler.
fn with_each_catch_inside_its_try(code: &Code) -> TableBuf {
    let table = code.flow().table().unwrap();
    let is_in_catch = |entry: &Entry, at: u32| match code.ops[entry.target as usize - 1..] {
        [Op::Jump(end), Op::PrintSlot(_), ..] => (entry.target..end).contains(&at),
        _ => false,
    };
    let covering = (0..code.ops.len() as u32).filter_map(|at| {
        let own = table.entries().find(|entry| is_in_catch(entry, at));
        own.or(table.lookup(at)).map(|entry| Entry { start: at, end: at + 1, ..entry })
    });
    TableBuf::from_entries(covering).unwrap()
}

#[test]
fn a_catch_inside_its_own_try_is_found() {
    assert!(is_found(2, |source: &str| {
        let code = code_of(source, true, None);
        code.run(Some(with_each_catch_inside_its_try(&code).as_table()), 0)
    }));
}
