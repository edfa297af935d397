//! All that the move to a table adds, but for the marked lines of `vm.rs`.

use extab::{Block, Error, Flow, Step, TableBuf};

use crate::bytecode::Op;

pub fn step(op: Op) -> Step {
    let quiet = |pops, pushes| Step::new(1, pops, pushes).never_raises();
    match op {
        Op::Push(_) => quiet(0, 1),
        Op::Pop => quiet(1, 0),
        Op::Work(_) | Op::Report => Step::new(1, 0, 0),
        Op::Jump(target) => quiet(0, 0).branch(target, 0, 0).stop(),
        // It needs the counter, and leaves it on the stack.
        Op::Next(target) => quiet(1, 1).branch(target, 1, 1),
        Op::Return => quiet(1, 0).stop(),
        Op::Reraise => Step::new(1, 1, 0).always_raises(),
        Op::PushHandler(_) | Op::PopHandler => quiet(0, 0),
    }
}

pub fn block(op: Op) -> Option<Block> {
    match op {
        Op::PushHandler(target) => Some(Block::Enter { target, lasti: false }),
        Op::PopHandler => Some(Block::Leave(1)),
        _ => None,
    }
}

pub fn flow(code: &[Op]) -> Flow {
    Flow::from_blocks(code.iter().map(|&op| (step(op), block(op))))
}

/// The code less the two instructions that now do nothing, and its table.
pub fn without_blocks(code: &[Op], flow: &Flow) -> Result<(Vec<Op>, TableBuf), Error> {
    let table = flow.table()?;
    let mut offsets = vec![0];
    for (at, &op) in code.iter().enumerate() {
        offsets.push(offsets[at] + u32::from(block(op).is_none()));
    }
    let moved = |offset: u32| offsets[offset as usize];
    let kept = code.iter().filter(|&&op| block(op).is_none()).map(|op| op.retarget(moved));
    let (code, table): (Vec<Op>, _) = (kept.collect(), table.as_table().relocate(moved)?);
    // It is easy to move the code and not the table, or the other way round.
    table.as_table().verify(code.iter().map(|&op| step(op)))?;
    Ok((code, table))
}
