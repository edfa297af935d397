//! Checking code that arrives at run time, with no allocator.

use extab::{Error, Step, Table};

use super::bytecode::step;
use super::machine::FRAME_SLOTS;

/// Each takes 32 bytes of stack while the code is checked.
const MOST_INSTRUCTIONS: usize = 32;

pub enum Refusal {
    TooLong,
    Invalid(Error),
    TooDeep(usize),
}

/// The table, if it and `code` are fit to run from offset 0. A call's target is not a branch,
/// so it is not checked here, and the machine still guards its stack.
pub fn admit<'a>(code: &[u8], table: &'a [u8]) -> Result<Table<'a>, Refusal> {
    let table = Table::from_bytes(table).map_err(Refusal::Invalid)?;
    let mut steps = [Step::invalid(); MOST_INSTRUCTIONS];
    let (mut count, mut at) = (0, 0);
    while (at as usize) < code.len() {
        let step = step(code, at);
        *steps.get_mut(count).ok_or(Refusal::TooLong)? = step;
        (count, at) = (count + 1, at + step.len());
    }
    match table.verify_in(&mut steps[..count]).map_err(Refusal::Invalid)? {
        ..=FRAME_SLOTS => Ok(table),
        stack_size => Err(Refusal::TooDeep(stack_size)),
    }
}
