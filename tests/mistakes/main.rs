//! Which of a compiler's mistakes `Flow` finds. `docs/check.md` has the table that this computes.

mod compiler;
mod conformance;
mod language;
mod machine;

use compiler::Mistake::{self, *};
use compiler::compile;
use extab::FlowWarningKind::DeadTry;
use language::{Random, Statement, reach};

const PROGRAMS: usize = 3000;
/// How many different series of answers the host gives to each program.
const RUNS: u64 = 20;

const MISTAKES: [(Mistake, &str); 13] = [
    (NoPopBeforeBreak, "no \"pop handler\" before a `break`"),
    (NoPopBeforeContinue, "no \"pop handler\" before a `continue`"),
    (NoPopBeforeReturn, "no \"pop handler\" before a `return`"),
    (NoPopAtEnd, "no \"pop handler\" at the end of the `try`"),
    (PopTooMany, "an extra \"pop handler\" before a `break`"),
    (NoJumpOverHandler, "no jump over the handler"),
    (BoundEarly, "a handler's target one instruction early"),
    (BoundLate, "a handler's target one instruction late"),
    (JumpNeverPatched, "an unpatched jump over the handler"),
    (ExceptionNotPopped, "a handler that does not pop its exception"),
    (BreakLeavesValue, "a `break` that leaves a value behind"),
    (FinallyInsideRange, "a `finally` inlined inside its own range"),
    (NoEntryPoint, "a function with no `entry_point`"),
];

fn programs() -> impl Iterator<Item = Vec<Statement>> {
    let mut random = Random(0xe7ab);
    std::iter::repeat_with(move || random.program())
}

#[test]
fn the_correct_compiler_is_warned_only_of_a_try_that_is_dead_in_the_source() {
    let mut dead = 0;
    for (program, has_stack) in programs().take(2 * PROGRAMS).zip([true, false].into_iter().cycle())
    {
        let code = compile(&program, has_stack, None);
        let (flow, has_dead_try) = (code.flow(), reach(&program, true).has_dead_try);
        let warnings = flow.warnings().unwrap();
        assert!(warnings.iter().all(|warning| warning.kind() == DeadTry), "{program:?}");
        assert_eq!(!warnings.is_empty(), has_dead_try, "{program:?}");
        assert_eq!(code.run(Some(flow.table().unwrap().as_table()), 1), code.run(None, 1));
        dead += usize::from(has_dead_try);
    }
    assert!(dead > 100, "{dead}");
}

/// How many programs are refused, how many are warned of, and how many pass but run differently.
fn count(programs: &[Vec<Statement>], has_stack: bool, mistake: Mistake) -> [u32; 3] {
    let mut counts = [0; 3];
    for program in programs {
        let [right, wrong] = [None, Some(mistake)].map(|it| compile(program, has_stack, it));
        let flow = wrong.flow();
        match (flow.warnings(), flow.table()) {
            _ if wrong == right => {}
            (Ok(warnings), Ok(table)) if warnings.is_empty() => {
                let tables = [None, Some(table.as_table())];
                let differs =
                    |seed| tables.iter().any(|&it| wrong.run(it, seed) != right.run(None, seed));
                counts[2] += u32::from((0..RUNS).any(differs));
            }
            (Ok(_), _) => counts[1] += 1,
            (Err(_), _) => counts[0] += 1,
        }
    }
    counts
}

#[test]
fn each_mistake_is_found_as_often_as_the_manual_says() {
    let is_clean = |program: &Vec<Statement>| !reach(program, true).has_dead_try;
    let programs: Vec<_> = programs().filter(is_clean).take(PROGRAMS).collect();
    let row = |(mistake, title): (Mistake, &str)| {
        let cells = [true, false].map(|has_stack| match count(&programs, has_stack, mistake) {
            [0, 0, 0] => "| | ".into(),
            counts => counts.map(|count| format!("{count} ")).join("| "),
        });
        format!("| {title} | {}|\n", cells.join("| "))
    };
    let table = MISTAKES.map(row).concat();
    assert!(
        include_str!("../../docs/check.md").replace("\r\n", "\n").contains(&table),
        "\n{table}"
    );
}
