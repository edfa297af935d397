//! Which of a compiler's mistakes `Flow` finds. `docs/check.md` sums up these counts.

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

/// What `count` gives for each mistake, on the stack VM and on the register VM.
const MISTAKES: [(Mistake, [[u32; 3]; 2]); 13] = [
    (NoPopBeforeBreak, [[647, 67, 0], [647, 67, 0]]),
    (NoPopBeforeContinue, [[378, 0, 0], [378, 0, 0]]),
    (NoPopBeforeReturn, [[37, 1209, 0], [0, 1246, 0]]),
    (NoPopAtEnd, [[2367, 158, 0], [2326, 199, 0]]),
    (PopTooMany, [[1734, 0, 0], [1734, 0, 0]]),
    (NoJumpOverHandler, [[2525, 0, 0], [3, 2491, 24]]),
    (BoundEarly, [[2579, 62, 8], [0, 2552, 41]]),
    (BoundLate, [[2401, 10, 136], [0, 0, 1278]]),
    (JumpNeverPatched, [[2070, 69, 288], [1691, 165, 519]]),
    (ExceptionNotPopped, [[2299, 0, 0], [0, 0, 0]]),
    (BreakLeavesValue, [[1372, 0, 0], [0, 0, 0]]),
    (FinallyInsideRange, [[0, 0, 1868], [0, 0, 1868]]),
    (NoEntryPoint, [[0, 940, 0], [0, 940, 0]]),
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
fn each_mistake_is_found_as_often_as_recorded() {
    let is_clean = |program: &Vec<Statement>| !reach(program, true).has_dead_try;
    let programs: Vec<_> = programs().filter(is_clean).take(PROGRAMS).collect();
    let found = MISTAKES.map(|(mistake, _)| {
        (mistake, [true, false].map(|has_stack| count(&programs, has_stack, mistake)))
    });
    assert_eq!(found, MISTAKES);
}
