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
    Ok(format!("{}\n{}\n{}", real_functions()?, growth()?, saving()?))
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

fn real_functions() -> Result<String> {
    let functions = corpus::functions_with_blocks(EVERY_NTH_FUNCTION)?;
    let all: Vec<Code> = functions.iter().map(|function| function.blocks()).collect();
    let mut with_blocks = all.clone();
    with_blocks.retain(|code| code.iter().any(|(_, block)| block.is_some()));
    let mut report =
        "| Python 3.10 | Functions | Against `verify` |\n| --- | ---: | ---: |\n".to_owned();
    for (title, code) in [("all", &all), ("those with a block", &with_blocks)] {
        let times = race(2, |position| [converting, verifying][position](code))?;
        writeln!(report, "| {title} | {} | {:.2}× |", code.len(), times[0] / times[1])?;
    }
    Ok(report)
}

fn growth() -> Result<String> {
    const NOP: Step = Step::new(1, 0, 0);
    const LEAVE: (Step, Option<Block>) = (NOP, Some(Block::Leave(1)));
    fn enter(target: u32) -> (Step, Option<Block>) {
        (NOP, Some(Block::Enter { target, lasti: false }))
    }
    fn with_handlers(code: impl Iterator<Item = (Step, Option<Block>)>, count: u32) -> Code {
        code.chain((0..=count).map(|_| (NOP.stop(), None))).collect()
    }
    let flat: fn(u32) -> Code = |size| {
        let one = |i| [enter(size / 4 * 3 + 1 + i), (NOP, None), LEAVE];
        with_handlers((0..size / 4).flat_map(one), size / 4)
    };
    let nested = |size| {
        let enters = (0..size / 3).map(|i| enter(size / 3 * 2 + 1 + i));
        with_handlers(enters.chain((0..size / 3).map(|_| LEAVE)), size / 3)
    };
    let mut report = "| Instructions | 10,000 take | 100,000 | 1,000,000 | Against `verify`, at 100,000 | Bytes an instruction, at each size |\n| --- | ---: | ---: | ---: | ---: | ---: |\n".to_owned();
    for (title, shape) in [("blocks side by side", flat), ("each block inside the last", nested)] {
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
