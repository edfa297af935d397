//! Checking code that arrives at run time, with no allocator.

use extab::{Error, Step, Table};

use super::machine::FRAME_SLOTS;

/// Each takes 40 bytes of stack while the code is checked.
const MOST_INSTRUCTIONS: usize = 32;

#[derive(Debug, PartialEq)]
pub enum Refusal {
    TooLong,
    /// The code ends inside the instruction at this offset.
    CutShort(u32),
    Invalid(Error),
    TooDeep(usize),
}

/// The table, if it and `code` are fit to run from offset 0. A call's target is not a branch,
/// so it is not checked here, and the machine still guards its stack.
pub fn admit<'a>(
    code: &[u8],
    table: &'a [u8],
    step: fn(&[u8], u32) -> Step,
) -> Result<Table<'a>, Refusal> {
    let table = Table::from_bytes(table).map_err(Refusal::Invalid)?;
    let mut steps = [Step::invalid(); MOST_INSTRUCTIONS];
    let (mut count, mut at, mut rest) = (0, 0, code);
    while !rest.is_empty() {
        let step = step(code, at);
        *steps.get_mut(count).ok_or(Refusal::TooLong)? = step;
        // The verifier sees only steps, so it cannot tell that the last one lacks its operands.
        let len = usize::try_from(step.len()).unwrap_or(usize::MAX);
        rest = rest.get(len..).ok_or(Refusal::CutShort(at))?;
        (count, at) = (count + 1, at + step.len());
    }
    match table.verify_in(&mut steps[..count]).map_err(Refusal::Invalid)? {
        ..=FRAME_SLOTS => Ok(table),
        stack_size => Err(Refusal::TooDeep(stack_size)),
    }
}
