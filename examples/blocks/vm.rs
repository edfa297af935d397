//! The dispatch loop. It trusts the compiler, and panics on bytecode that it could not have made.

use extab::Table; // move

use crate::bytecode::Op;

/// Returns the program's result, or the exception that nothing caught. Once every program has a
/// table, `blocks` and the two instructions that use it can go.
pub fn run(
    code: &[Op],
    table: Option<Table>, // move
    mut work: impl FnMut(i64) -> Result<(), i64>,
) -> Result<i64, i64> {
    let (mut pc, mut stack) = (0, Vec::new());
    let mut blocks: Vec<(u32, usize)> = Vec::new();
    let mut last_raised = 0;
    loop {
        let at: u32 = pc;
        pc += 1;
        let mut raised = None;
        match code[at as usize] {
            Op::Push(value) => stack.push(value),
            Op::Pop => _ = stack.pop(),
            Op::Work(number) => raised = work(number).err(),
            Op::Report => raised = work(last_raised).err(),
            Op::Jump(target) => pc = target,
            Op::Next(exit) => match stack.last_mut().expect("a counter") {
                ..=0 => pc = exit,
                counter => *counter -= 1,
            },
            Op::Return => return Ok(stack.pop().expect("a result")),
            Op::Reraise => raised = Some(stack.pop().expect("an exception")),
            Op::PushHandler(target) => blocks.push((target, stack.len())),
            Op::PopHandler => _ = blocks.pop(),
        }
        if let Some(exception) = raised {
            let entry = table.and_then(|table| table.lookup(at)); // move
            let found = entry.map(|entry| (entry.target, entry.depth as usize)); // move
            let (target, depth) = found.or_else(|| blocks.pop()).ok_or(exception)?;
            stack.truncate(depth);
            stack.push(exception);
            last_raised = exception;
            pc = target;
        }
    }
}
