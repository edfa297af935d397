//! From instructions that push and pop handlers to rows, and to the code that each row covers.
//!
//! To the verifier, an instruction that enters a block is a row that waits for its depth. Which
//! blocks are open where is then read off in the order in which the verifier reached the code.

use alloc::vec;
use alloc::vec::Vec;

use crate::construct::pieces::Piece;
use crate::entry::Entry;
use crate::error::Error;
use crate::error::code::{BlockCause, CodeCause, Edge};
use crate::verify::layout::Code;
use crate::verify::rows::RowId;
use crate::verify::stack_depths::Replay;
use crate::verify::step::{BRANCHES, CASE, ENTRY_POINT, REACHED, STOPS};

/// What an instruction does to a VM's stack of handlers, for [`Flow::from_blocks`].
///
/// It takes effect after the instruction, on every way on. So the instruction that enters a block is
/// outside it, and the one that leaves is inside. One that stops may leave blocks open, as a return
/// does. A [`Step::case`](crate::Step::case) has no `Block`.
///
/// A raise pops the block, so a handler begins with those that were open around the `Enter`. If in
/// your VM it does not, and each handler begins by popping its own, give that instruction no `Block`.
///
/// [`Flow::from_blocks`]: crate::Flow::from_blocks
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Block {
    /// Opens a block. Its handler keeps what this instruction leaves alone: its depth, less the
    /// most that it pops.
    Enter {
        /// Where the handler's code begins.
        target: u32,
        /// Whether the handler is also given the offset that raised.
        lasti: bool,
    },
    /// Closes this many blocks, innermost first.
    Leave(u32),
}

/// The innermost open block.
type Open = Option<RowId>;

#[derive(Clone, Copy)]
enum Change {
    None,
    Enter(RowId),
    Leave(u32),
}

struct Entered {
    offset: u32,
    target: u32,
    lasti: bool,
    /// The block around it, and how many are open inside it, itself included.
    outer: Open,
    level: u32,
}

pub(super) struct Blocks {
    /// One for each step, or none if no step has a `Block`.
    changes: Vec<Change>,
    entered: Vec<Entered>,
    /// For each step, what was open when control first came there, and how it came.
    arrivals: Vec<Option<(Open, Edge)>>,
    /// The first handler that begins by leaving a block.
    leaving_handler: Option<u32>,
    /// The cause, its offset, and the offset of the instruction that most likely has to change.
    error: Option<(BlockCause, u32, u32)>,
}

impl Blocks {
    /// Returns a row for each `Enter` too, whose range is that instruction.
    pub fn new(code: &Code<'_>, given: Vec<(usize, Block)>) -> (Self, Vec<Entry>) {
        let count = if given.is_empty() { 0 } else { code.steps.len() };
        let enters = given.iter().filter(|(_, block)| matches!(block, Block::Enter { .. })).count();
        let mut blocks = Self {
            changes: vec![Change::None; count],
            entered: Vec::with_capacity(enters),
            arrivals: vec![None; count],
            leaving_handler: None,
            error: None,
        };
        let mut rows = Vec::with_capacity(enters);
        for (index, block) in given.into_iter().take_while(|(index, _)| *index < count) {
            let (step, offset) = (&code.steps[index], code.offset(code.before(index + 1)));
            match block {
                _ if step.flags & CASE != 0 => {
                    blocks.fail(BlockCause::OnCase, offset, 0);
                    break;
                }
                Block::Leave(count) => blocks.changes[index] = Change::Leave(count),
                Block::Enter { target, lasti } => {
                    // With no way on, it covers nothing, and its handler is dead.
                    let covers = step.flags & (STOPS | BRANCHES) != STOPS || step.cases.get() > 0;
                    let end = if covers { step.end } else { offset };
                    blocks.changes[index] = Change::Enter(RowId::new(rows.len()));
                    blocks.entered.push(Entered { offset, target, lasti, outer: None, level: 0 });
                    rows.push(Entry { start: offset, end, target, depth: 0, lasti });
                }
            }
        }
        (blocks, rows)
    }

    /// The pieces of the code that has been reached, and whether its blocks nest as they must.
    pub fn cover(mut self, code: &Code<'_>) -> (Vec<Piece>, Result<(), Error>) {
        if self.changes.is_empty() {
            return (Vec::new(), Ok(()));
        }
        self.arrivals[0] = Some((None, Edge::Start));
        for (step, arrival) in code.steps.iter().zip(&mut self.arrivals) {
            if step.flags & ENTRY_POINT != 0 {
                *arrival = Some((None, Edge::EntryPoint));
            }
        }
        let mut replay = Replay::from(0);
        while let Some(index) = code.next_reached(&mut replay, REACHED) {
            self.pass_on(code, index);
        }

        let mut pieces: Vec<Piece> = Vec::with_capacity(2 * self.entered.len());
        for (index, (step, arrival)) in code.steps.iter().zip(&self.arrivals).enumerate() {
            let (Some((Some(row), _)), true) = (*arrival, step.marks & REACHED != 0) else {
                continue;
            };
            let piece = Piece { start: code.offset(index), end: step.end, row: row.get() };
            match pieces.last_mut() {
                Some(last) if (last.end, last.row) == (piece.start, piece.row) => {
                    last.end = piece.end
                }
                _ => pieces.push(piece),
            }
        }
        let Some((cause, offset, _)) = self.error else { return (pieces, Ok(())) };
        (pieces, Err(Error::in_code(CodeCause::Block(cause, self.leaving_handler).at(offset))))
    }

    /// Hands what is open after the instruction at `index` to wherever it goes on.
    fn pass_on(&mut self, code: &Code<'_>, index: usize) {
        let Some((mut open, _)) = self.arrivals[index] else { return };
        let (step, offset) = (&code.steps[index], code.offset(index));
        let next = index + 1 + step.cases.get() as usize;
        match self.changes[index] {
            Change::None => {}
            Change::Enter(_) if step.flags & (STOPS | BRANCHES) == STOPS && next == index + 1 => {}
            Change::Enter(row) => {
                let level = self.level(open) + 1;
                let entered = &mut self.entered[row.get()];
                (entered.outer, entered.level) = (open, level);
                let target = entered.target;
                if let Ok(handler) = code.find(target, index) {
                    if let Change::Leave(1..) = self.changes[handler] {
                        self.leaving_handler.get_or_insert(target);
                    }
                    self.arrive(handler, target, (open, Edge::Handler));
                }
                open = Some(row);
            }
            Change::Leave(count) => {
                let level = self.level(open);
                if count > level {
                    self.fail(BlockCause::NotOpen { count, level }, offset, offset);
                }
                for _ in 0..count.min(level) {
                    open = open.and_then(|row| self.entered[row.get()].outer);
                }
            }
        }
        for branch in &code.steps[index..next] {
            if branch.flags & BRANCHES == 0 {
                continue;
            } else if let Ok(target) = code.find(branch.target, index) {
                self.arrive(target, branch.target, (open, Edge::Branch(offset)));
            }
        }
        if step.flags & STOPS == 0 && next < code.steps.len() {
            self.arrive(next, step.end, (open, Edge::FallThrough(offset)));
        }
    }

    #[inline(always)]
    fn arrive(&mut self, index: usize, offset: u32, second: (Open, Edge)) {
        match self.arrivals[index] {
            None => self.arrivals[index] = Some(second),
            Some(first) if first.0 != second.0 => self.compare(offset, first, second),
            Some(_) => {}
        }
    }

    /// Blocks with one handler are alike. That what is around them is too is checked at the handler.
    #[cold]
    fn compare(&mut self, offset: u32, first: (Open, Edge), second: (Open, Edge)) {
        let handler =
            |open: Open| open.map(|row| &self.entered[row.get()]).map(|it| (it.target, it.lasti));
        let (with, without) = if self.level(first.0) > self.level(second.0) {
            (first, second)
        } else {
            (second, first)
        };
        if let (Some(row), true) = (with.0, handler(first.0) != handler(second.0)) {
            let entered = self.entered[row.get()].offset;
            let from = if let Edge::FallThrough(from) | Edge::Branch(from) = with.1 {
                from
            } else {
                offset
            };
            self.fail(
                BlockCause::StillOpen { entered, with: with.1, without: without.1 },
                offset,
                from,
            );
        }
    }

    /// A block that is wrongly left open stays so, and causes more errors further on. So of all
    /// errors, the one that comes from earliest in the code is kept.
    fn fail(&mut self, cause: BlockCause, offset: u32, from: u32) {
        if self.error.is_none_or(|(.., earlier)| from < earlier) {
            self.error = Some((cause, offset, from));
        }
    }

    fn level(&self, open: Open) -> u32 {
        open.map_or(0, |row| self.entered[row.get()].level)
    }
}
