//! Checking code that arrives at run time, with no allocator.

use extab::{Error, Step, Table};

use super::machine::FRAME_SLOTS;

/// An instruction is one step, and so is each target of a switch. A step takes 40 bytes of stack
/// while the code is checked.
const MOST_STEPS: usize = 32;

#[derive(Debug, PartialEq)]
pub enum Refusal {
    TooLong,
    /// The code ends inside the instruction at this offset.
    CutShort(u32),
    Invalid(Error),
    TooDeep(usize),
}

/// Returns the table if it and `code` verify from offset 0. `case` gives each target of a switch in
/// turn, and then `None`.
///
/// `step` must give true counts, because net effects would admit code that underflows the stack. Even
/// so the machine guards every push and pop: verification does not follow a call to its target, and
/// cannot check an instruction that may raise and reads a value that its handler keeps.
pub fn admit<'a>(
    code: &[u8],
    table: &'a [u8],
    step: fn(&[u8], u32) -> Step,
    case: fn(&[u8], u32, u32) -> Option<Step>,
) -> Result<Table<'a>, Refusal> {
    let table = Table::from_bytes(table).map_err(Refusal::Invalid)?;
    let mut steps = [Step::invalid(); MOST_STEPS];
    let (mut count, mut at, mut rest) = (0, 0, code);
    while !rest.is_empty() {
        let instruction = step(code, at);
        // The verifier sees only steps, so it cannot tell that the last one lacks its operands.
        let len = usize::try_from(instruction.len()).unwrap_or(usize::MAX);
        rest = rest.get(len..).ok_or(Refusal::CutShort(at))?;
        let cases = (0..).map_while(|index| case(code, at, index));
        for step in [instruction].into_iter().chain(cases) {
            *steps.get_mut(count).ok_or(Refusal::TooLong)? = step;
            count += 1;
        }
        at = at.checked_add(instruction.len()).ok_or(Refusal::TooLong)?;
    }
    match table.verify_in(&mut steps[..count]).map_err(Refusal::Invalid)? {
        ..=FRAME_SLOTS => Ok(table),
        stack_size => Err(Refusal::TooDeep(stack_size)),
    }
}
