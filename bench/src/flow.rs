//! From blocks to a table: what the pass costs, and what it saves.

use std::fmt::Write;
use std::hint::black_box;

use extab::{Block, Flow, Step, TableBuf};

use crate::heap::peak_bytes;
use crate::race::{Runner, race};
use crate::syntax::Statement::{Repeat, Try, Work};
use crate::verifying::{SIZES, growth_cells};
use crate::{Result, block_vm, callgrind, compiler, corpus, tables};

pub const CHILD_FLAG: &str = "--run-example";
const EVERY_NTH_FUNCTION: usize = 13;
const ROUNDS: i64 = 100_000;

type Code = Vec<(Step, Option<Block>)>;

pub fn measure() -> Result<String> {
    Ok(format!("{}\n{}\n{}\n{}", real_functions()?, growth()?, warning()?, saving()?))
}

fn table(code: &Code) -> TableBuf {
    Flow::from_blocks(code.iter().copied()).table().expect("sound code")
}

fn converting(functions: &[Code]) -> Runner<'_> {
    Box::new(|| functions.iter().map(|code| table(code).as_bytes().len() as u64).sum())
}

fn verifying(functions: &[Code]) -> Runner<'_> {
    let tables: Vec<TableBuf> = functions.iter().map(table).collect();
    Box::new(move || {
        let size =
            |(code, table): (&Code, &TableBuf)| table.as_table().verify(code.iter().map(|it| it.0));
        functions.iter().zip(&tables).map(|both| size(both).expect("sound code") as u64).sum()
    })
}

fn warnings(functions: &[Code]) -> Runner<'_> {
    let flows: Vec<Flow> = functions.iter().map(|code| Flow::from_blocks(code.clone())).collect();
    Box::new(move || flows.iter().map(|it| it.warnings().expect("sound code").len() as u64).sum())
}

fn real_functions() -> Result<String> {
    let functions = corpus::functions_with_blocks(EVERY_NTH_FUNCTION)?;
    let all: Vec<Code> = functions.iter().map(|function| function.blocks()).collect();
    let mut with_blocks = all.clone();
    with_blocks.retain(|code| code.iter().any(|(_, block)| block.is_some()));
    let mut report =
        "| Python 3.10 | Functions | An instruction | Against `verify` | `warnings`, against building the `Flow` |\n| --- | ---: | ---: | ---: | ---: |\n".to_owned();
    for (title, code) in [("all", &all), ("those with a block", &with_blocks)] {
        assert_eq!(warnings(code)(), 0);
        let times = race(3, |position| [converting, verifying, warnings][position](code))?;
        let each = times[0] / code.iter().map(Vec::len).sum::<usize>() as f64;
        let (count, ratio, warning) = (code.len(), times[0] / times[1], times[2] / times[0]);
        writeln!(report, "| {title} | {count} | {each:.1} ns | {ratio:.2}× | {warning:.2}× |")?;
    }
    Ok(report)
}

const NOP: Step = Step::new(1, 0, 0);
const LEAVE: (Step, Option<Block>) = (NOP, Some(Block::Leave(1)));

fn enter(target: u32) -> (Step, Option<Block>) {
    (NOP, Some(Block::Enter { target, lasti: false }))
}

fn with_handlers(code: impl Iterator<Item = (Step, Option<Block>)>, count: u32) -> Code {
    code.chain((0..=count).map(|_| (NOP.stop(), None))).collect()
}

/// At a million instructions, each takes longer, because a `Flow`'s memory comes fresh from the system.
fn growth() -> Result<String> {
    let flat: fn(u32) -> Code = |size| {
        let one = |i| [enter(size / 4 * 3 + 1 + i), (NOP, None), LEAVE];
        with_handlers((0..size / 4).flat_map(one), size / 4)
    };
    let nested = |size| {
        let enters = (0..size / 3).map(|i| enter(size / 3 * 2 + 1 + i));
        with_handlers(enters.chain((0..size / 3).map(|_| LEAVE)), size / 3)
    };
    let returning = |size| {
        let skip = |i| (NOP.branch(4 * i + 4, 0, 0), None);
        let exit = |i| [(NOP, Some(Block::Leave(i + 1))), (NOP.stop(), None)];
        let level = |i| [enter(size / 5 * 4 + 1 + i), skip(i)].into_iter().chain(exit(i));
        with_handlers((0..size / 5).flat_map(level), size / 5)
    };
    let mut report = "| Instructions | 10,000 take | 100,000 | 1,000,000 | Against `verify`, at 100,000 | Bytes an instruction, at each size |\n| --- | ---: | ---: | ---: | ---: | ---: |\n".to_owned();
    for (title, shape) in [
        ("blocks side by side", flat),
        ("each block inside the last", nested),
        ("the same, each with a return that leaves them all", returning),
    ] {
        let code = SIZES.map(|size| [shape(size)]);
        let times = race(4, |position| {
            code.get(position).map_or_else(|| verifying(&code[1]), |code| converting(code))
        })?;
        let bytes =
            code.each_ref().map(|[code]| (peak_bytes(|| table(code)) / code.len()).to_string());
        let (cells, ratio) = (growth_cells(&times), times[1] / times[3]);
        writeln!(report, "| {title} | {cells} | {ratio:.2}× | {} |", bytes.join(", "))?;
    }
    Ok(report)
}

/// Nested blocks, whose handlers each return with the blocks around them open.
fn warning() -> Result<String> {
    let code = SIZES.map(|size| {
        let returns = (0..=size / 2).map(|_| (NOP.stop().never_raises(), None));
        [(0..size / 2).map(|i| enter(size / 2 + 1 + i)).chain(returns).collect::<Code>()]
    });
    assert_eq!(warnings(&code[0])(), u64::from(SIZES[0] / 2));
    let times = race(4, |position| {
        code.get(position).map_or_else(|| converting(&code[1]), |code| warnings(code))
    })?;
    Ok(format!(
        "| `warnings`, for so many instructions | 10,000 take | 100,000 | 1,000,000 | Against building the `Flow`, at 100,000 |\n| --- | ---: | ---: | ---: | ---: |\n| nested blocks, with a warning in each | {} | {:.2}× |\n",
        growth_cells(&times),
        times[1] / times[3],
    ))
}

/// Machine instructions for a round of a loop in the `blocks` example.
fn saving() -> Result<String> {
    let mut report = "| Instructions a round | No `try` | A `try` that does not raise |\n| --- | ---: | ---: |\n".to_owned();
    for (title, is_moved) in [("with the block stack", false), ("after the move", true)] {
        // The difference between two runs leaves out all that is not the loop.
        let per_round = |has_try: bool| -> Result<u64> {
            let [short, long] = [ROUNDS, 2 * ROUNDS].map(|rounds| {
                let arguments = [is_moved.to_string(), has_try.to_string(), rounds.to_string()];
                callgrind::count(
                    "*flow::counted*",
                    &[CHILD_FLAG, &arguments[0], &arguments[1], &arguments[2]],
                )
            });
            Ok((long? - short?) / ROUNDS as u64)
        };
        let [bare, guarded] = [per_round(false)?, per_round(true)?];
        assert_eq!(bare == guarded, is_moved, "only the move makes a `try` free");
        writeln!(report, "| {title} | {bare} | {guarded} |")?;
    }
    Ok(report)
}

pub fn run_as_child(arguments: &[String]) -> Result<()> {
    let [is_moved, has_try, rounds] = arguments else { return Err("expected three values".into()) };
    let work = vec![Work(1)];
    let body = if has_try.parse()? { vec![Try { body: work, catch: vec![] }] } else { work };
    let code = compiler::compile(&[Repeat { times: rounds.parse()?, body }]);
    let (moved, table) = tables::without_blocks(&code, &tables::flow(&code))?;
    let (code, table) =
        if is_moved.parse()? { (moved, Some(table.as_table())) } else { (code, None) };
    assert_eq!(counted(&|| block_vm::run(&code, table, |_| black_box(Ok(())))), Ok(0));
    Ok(())
}

#[inline(never)]
fn counted<T>(run: &dyn Fn() -> T) -> T {
    black_box(run)()
}
