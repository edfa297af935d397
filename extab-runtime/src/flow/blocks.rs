//! From instructions that push and pop handlers to rows, and to the code that each row covers.
//!
//! To the verifier, an instruction that enters a block is a row whose depth is inferred. Once the
//! verifier has followed the code, a replay of its work list finds the open blocks at each step.

use alloc::vec;
use alloc::vec::Vec;

use crate::construct::pieces::Piece;
use crate::entry::Entry;
use crate::error::Error;
use crate::error::code::{CodeCause, CodeError, Edge, OpenBlocks};
use crate::verify::rows::RowId;
use crate::verify::state::Code;

/// What an instruction does to a VM's block stack, for [`Flow::from_blocks`]. A block is what a "push
/// handler" instruction pushes.
///
/// The change takes effect after the instruction, for each of its successors. So the instruction that
/// opens a block is outside it, and the one that closes it is inside. A return with a block open gets a
/// warning, not an error. A [`Step::case`](crate::Step::case) has no `Block`.
///
/// A raise pops the block, so a handler starts with the blocks that were open before the `Enter`. In
/// some VMs each handler starts by popping its own block instead. Give that instruction no `Block`.
///
/// [`Flow::from_blocks`]: crate::Flow::from_blocks
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(extab_docs, doc(cfg(feature = "alloc")))]
pub enum Block {
    /// Opens a block. The handler's depth is the stack depth before this instruction, minus its `pops`.
    /// If it pops different counts for different successors, the largest is subtracted.
    Enter {
        /// The offset at which the handler's code starts.
        target: u32,
        /// Whether the handler also receives the offset that raised, beneath the exception.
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

#[derive(Clone)]
pub(super) struct Entered {
    pub offset: u32,
    pub target: u32,
    lasti: bool,
    /// How many blocks are open inside this one, counting itself.
    level: u32,
    /// The block around this one, and one further out, by which `leave` takes O(log n) steps.
    outer: Open,
    shortcut: Open,
}

#[derive(Clone)]
pub(super) struct Blocks {
    /// One for each step, or none if no step has a `Block`.
    changes: Vec<Change>,
    pub entered: Vec<Entered>,
    /// For each step, what was open on the first edge that reached it, and that edge.
    arrivals: Vec<Option<(Open, Edge)>>,
    /// The error so far, and the offset that ranks it against other errors.
    error: Option<(CodeError, u32)>,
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
            error: None,
        };
        let mut rows = Vec::with_capacity(enters);
        for (index, block) in given.into_iter().take_while(|(index, _)| *index < count) {
            let (step, offset) = (&code.steps[index], code.offset(code.before(index + 1)));
            match block {
                _ if step.is_case() => {
                    blocks.fail(CodeCause::BlockOnCase.at(offset), 0);
                    break;
                }
                Block::Leave(count) => blocks.changes[index] = Change::Leave(count),
                Block::Enter { target, lasti } => {
                    // With no successor, it covers nothing, and its handler is dead.
                    let end = if step.has_successor() { step.end } else { offset };
                    blocks.changes[index] = Change::Enter(RowId::new(rows.len()));
                    let (level, outer, shortcut) = (0, None, None);
                    blocks.entered.push(Entered { offset, target, lasti, level, outer, shortcut });
                    rows.push(Entry { start: offset, end, target, depth: 0, lasti });
                }
            }
        }
        (blocks, rows)
    }

    /// The pieces of the code that has been reached, and whether its blocks nest as they must.
    pub fn cover(&mut self, code: &Code<'_>) -> (Vec<Piece>, Result<(), Error>) {
        if self.changes.is_empty() {
            return (Vec::new(), Ok(()));
        }
        self.arrivals[0] = Some((None, Edge::Start));
        for (step, arrival) in code.steps.iter().zip(&mut self.arrivals) {
            if step.is_entry_point() {
                *arrival = Some((None, Edge::EntryPoint));
            }
        }
        for index in code.reached_in_order() {
            self.pass_on(code, index);
        }

        let mut pieces: Vec<Piece> = Vec::with_capacity(2 * self.entered.len());
        for (index, (step, arrival)) in code.steps.iter().zip(&self.arrivals).enumerate() {
            let row = match *arrival {
                Some((Some(row), _)) if step.is_reached() => row,
                _ => continue,
            };
            let piece = Piece { start: code.offset(index), end: step.end, row: row.get() };
            match pieces.last_mut() {
                Some(last) if (last.end, last.row) == (piece.start, piece.row) => {
                    last.end = piece.end
                }
                _ => pieces.push(piece),
            }
        }
        (pieces, self.error.map_or(Ok(()), |(error, _)| Err(Error::in_code(error))))
    }

    /// The innermost block that is open after an instruction, once `cover` has reached it.
    pub fn open_after(&self, index: usize) -> Option<&Entered> {
        let arrival = *self.arrivals.get(index)?;
        debug_assert!(arrival.is_some(), "a reachable instruction has no edge to it");
        let (open, _) = arrival?;
        self.get(match self.changes[index] {
            Change::None => open,
            Change::Enter(row) => Some(row),
            Change::Leave(count) => self.leave(open, count),
        })
    }

    /// Hands what is open after the instruction at `index` to each of its successors.
    fn pass_on(&mut self, code: &Code<'_>, index: usize) {
        let Some((mut open, _)) = self.arrivals[index] else {
            return impossible!("an instruction is replayed before any edge to it");
        };
        let (step, offset) = (&code.steps[index], code.offset(index));
        let next = index + 1 + step.case_count();
        match self.changes[index] {
            Change::None => {}
            Change::Enter(_) if !step.has_successor() => {}
            Change::Enter(row) => {
                let target = self.enter(open, row);
                if let Ok(handler) = code.find(target, index) {
                    self.arrive(handler, target, (open, Edge::Handler));
                }
                open = Some(row);
            }
            Change::Leave(count) => {
                if count > self.level(open) {
                    let cause = CodeCause::LeavesTooMany { count, open: self.level(open) };
                    self.fail(cause.at(offset), offset);
                }
                open = self.leave(open, count);
            }
        }
        for branch in &code.steps[index..next] {
            let Some(target) = branch.branch_target() else { continue };
            if let Ok(to) = code.find(target, index) {
                self.arrive(to, target, (open, Edge::Branch(offset)));
            }
        }
        if step.falls_through() && next < code.steps.len() {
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

    /// Two blocks with one handler are the same. The blocks around them are compared at that handler.
    #[cold]
    fn compare(&mut self, offset: u32, first: (Open, Edge), second: (Open, Edge)) {
        let is_deeper = self.level(first.0) > self.level(second.0);
        let sides = if is_deeper { [first, second] } else { [second, first] };
        let handlers = sides.map(|(open, _)| self.get(open).map(|it| (it.target, it.lasti)));
        if handlers[0] != handlers[1] {
            let paths = sides.map(|(open, edge)| {
                let entered = self.get(open).map_or(0, |block| block.offset);
                OpenBlocks { edge, count: self.level(open), entered }
            });
            let only_in_lasti =
                matches!(handlers, [Some((one, _)), Some((other, _))] if one == other);
            let error = CodeCause::DifferentBlocks { paths, only_in_lasti }.at(offset);
            self.fail(error, paths[0].edge.source().unwrap_or(offset));
        }
    }

    /// A block that is wrongly left open stays so, and causes more errors further on. So of all
    /// errors, this keeps the one that comes `from` earliest in the code.
    fn fail(&mut self, error: CodeError, from: u32) {
        if self.error.is_none_or(|(_, earlier)| from < earlier) {
            self.error = Some((error, from));
        }
    }

    /// Puts the block `row` inside `outer`, and returns its target. Where the two shortcuts above it
    /// are equally long, its own spans both, as the digits of a skew binary number do.
    fn enter(&mut self, outer: Open, row: RowId) -> u32 {
        let shortcut = |open| self.get(open).and_then(|block| block.shortcut);
        let (once, twice) = (shortcut(outer), shortcut(shortcut(outer)));
        let [level, middle, far] = [outer, once, twice].map(|open| self.level(open));
        let block = &mut self.entered[row.get()];
        (block.level, block.outer) = (level + 1, outer);
        block.shortcut = if level - middle == middle - far { twice } else { outer };
        block.target
    }

    fn leave(&self, mut open: Open, count: u32) -> Open {
        let wanted = self.level(open).saturating_sub(count);
        while let Some(block) = self.get(open).filter(|block| block.level > wanted) {
            open = if self.level(block.shortcut) >= wanted { block.shortcut } else { block.outer };
        }
        open
    }

    fn get(&self, open: Open) -> Option<&Entered> {
        open.map(|row| &self.entered[row.get()])
    }

    fn level(&self, open: Open) -> u32 {
        self.get(open).map_or(0, |block| block.level)
    }
}
