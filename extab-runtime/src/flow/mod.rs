//! The verifier, for compilers: three ways to gather rows, and what a compiler gets back.

pub(crate) mod blocks;
mod listing;
mod roles;
pub(crate) mod warnings;

use alloc::vec;
use alloc::vec::Vec;
use core::fmt::{self, Display};

use blocks::{Block, Blocks};
use listing::Listing;
use warnings::FlowWarning;

use crate::construct::builder::{Builder, Inferred};
use crate::construct::pieces::{Joined, Piece};
use crate::entry::Entry;
use crate::error::Error;
use crate::error::cause::{Item, LastCall, TableCause};
use crate::format::rules::check_range;
use crate::table::buf::TableBuf;
use crate::verify::boundaries::find;
use crate::verify::collect;
use crate::verify::overlaps::{Node, Overlaps, Rank};
use crate::verify::rows::{PENDING, Rows};
use crate::verify::state::Code;
use crate::verify::step::Step;

/// Follows the control flow of a compiler's output, and gives its table, its stack size, the stack
/// depth at each instruction, warnings, and a listing. Needs the feature `alloc`.
///
/// ```
/// # use extab_runtime::{Builder, Flow, Step};
/// let (push, divide, ret) = (Step::new(1, 0, 1), Step::new(1, 2, 1), Step::new(1, 1, 0).stop());
/// let mut builder = Builder::new();
/// let handler = builder.declare_inferred(false);
/// builder.enter(handler, 1)?;
/// builder.leave(handler, 4)?;
/// builder.bind(handler, 5)?;
///
/// let flow = Flow::from_builder(builder, [push, push, push, divide, ret, ret]);
/// assert_eq!(flow.table()?.to_string(), "1..4 => 5 [1],\n");
/// assert_eq!((flow.stack_size()?, flow.depth(5)), (3, Some(2)));
/// # Ok::<(), extab_runtime::Error>(())
/// ```
///
/// Each constructor takes the code's [`Step`]s in order, and checks them against the rules of
/// [`Table::verify_in`](crate::Table::verify_in). A constructor never fails, because you want the
/// [`listing`](Self::listing) most when something is wrong. `table`, `stack_size` and `warnings` return
/// the error.
///
/// If a function's arguments are on the operand stack, give their number with
/// [`entry_point`](Step::entry_point) on its first step, even if the code holds only that function.
/// Otherwise every inferred handler depth is too small, and there may be no error or warning.
///
/// Nothing panics or recurses. Time and memory depend on the size of the code, however handlers nest.
#[derive(Clone)]
#[cfg_attr(extab_docs, doc(cfg(feature = "alloc")))]
pub struct Flow {
    /// The first `laid_out` steps are at their offsets. One more may be the step that was refused.
    steps: Vec<Step>,
    laid_out: usize,
    found: Found,
}

/// What a constructor finds, once it has handed its rows to the verifier.
#[derive(Clone)]
struct Found {
    source: Source,
    rows: Vec<Entry>,
    /// Which row covers what, in the order of the code. These need not fit a table.
    pieces: Vec<Piece>,
    /// Whether every path was followed to its end, so that what was not reached is dead.
    is_followed: bool,
    table: Result<TableBuf, Error>,
    stack_size: Result<usize, Error>,
}

#[derive(Clone)]
enum Source {
    Entries,
    Builder { inferred: Vec<Option<Inferred>> },
    Blocks(Blocks),
}

impl Flow {
    /// Follows code that has a table already. `entries` are those of a [`Table`](crate::Table), or
    /// of a [`CatchTable`](crate::CatchTable)'s clauses. Empty entries are left out.
    #[must_use]
    pub fn from_entries(
        entries: impl IntoIterator<Item = Entry>,
        steps: impl IntoIterator<Item = Step>,
    ) -> Self {
        let mut list: Vec<Entry> = entries.into_iter().collect();
        let mut reversed = Ok(());
        for (index, row) in list.iter_mut().enumerate() {
            if let Err(cause @ TableCause::Reversed(_)) = check_range(row) {
                reversed = reversed.and(Err(Error::of(Item::Entry, index, cause)));
                row.end = row.start;
            }
        }
        Self::new(collect(steps), reversed, |code| {
            let listed = list.iter().copied().zip(0..).filter(|(row, _)| !row.is_empty());
            let table = TableBuf::from_numbered(Item::Entry, listed.clone());
            let (pieces, mut nodes): (Vec<Piece>, _);
            let mut rows = if table.is_ok() {
                pieces = listed
                    .map(|(Entry { start, end, .. }, row)| Piece { start, end, row })
                    .collect();
                Rows::in_pieces(Item::Entry, &mut list, &pieces, &mut [], &mut [])
            } else {
                nodes = vec![Node::BLANK; list.len()];
                let mut overlaps = Overlaps::new(&mut nodes);
                overlaps.rank(&list, Rank::First);
                pieces = core::iter::from_fn(|| overlaps.next_piece(&list)).collect();
                Rows::overlapping(Item::Entry, &mut list, overlaps)
            };
            let followed = code.follow(&mut rows);
            let is_followed = followed.is_ok();
            let stack_size = code.conclude(&mut rows, followed);
            Found { source: Source::Entries, rows: list, pieces, is_followed, table, stack_size }
        })
    }

    /// Follows code whose compiler told a [`Builder`] where its `try`s are.
    ///
    /// A handler from [`declare_inferred`](Builder::declare_inferred) gets its depth here: the stack
    /// depth at its first `enter`. If that offset is unreachable, no depth can be inferred. The handler
    /// is then dropped if all the code that it covers is dead, and is otherwise an error.
    #[must_use]
    pub fn from_builder(builder: Builder, steps: impl IntoIterator<Item = Step>) -> Self {
        let inferred = builder.inferred();
        let mut list = builder.rows(&inferred);
        let mut pending: Vec<_> = inferred.iter().map(|it| it.and(PENDING)).collect();
        Self::new(collect(steps), builder.check_all_left(LastCall::FromBuilder), |code| {
            let mut pending_at = vec![None; code.steps.len()];
            let pieces = builder.pieces();
            let mut rows =
                Rows::in_pieces(Item::Handler, &mut list, pieces, &mut pending, &mut pending_at);
            let followed = code.follow(&mut rows);
            let verified = code.conclude(&mut rows, followed);
            let verified = verified.map_err(|error| builder.explain_unbound(error));
            rows.drop_pending();
            let source = Source::Builder { inferred };
            Found::packed(source, list, builder.into_pieces(), followed.is_ok(), verified)
        })
    }

    /// Follows code that pushes and pops handlers. Each step comes with what its instruction does
    /// to the VM's block stack, if anything.
    ///
    /// ```
    /// # use extab_runtime::{Block, Flow, Step};
    /// let (nop, call) = (Step::new(1, 0, 0), Step::new(1, 0, 1));
    /// let ret = Step::new(1, 1, 0).stop().never_raises();
    /// let flow = Flow::from_blocks([
    ///     (nop, Some(Block::Enter { target: 4, lasti: false })),
    ///     (call, None),
    ///     (nop, Some(Block::Leave(1))),
    ///     (ret, None),
    ///     (ret, None),
    /// ]);
    /// assert_eq!(flow.table()?.to_string(), "1..3 => 4 [0],\n");
    /// # Ok::<(), extab_runtime::Error>(())
    /// ```
    ///
    /// No block is open at offset 0 or at an entry point. Each reachable instruction gets the handler
    /// of its innermost open block, and dead code gets none. Every function but the one at offset 0
    /// needs an [`entry_point`](Step::entry_point), or it is dead code and loses all its handlers.
    ///
    /// Two rules are added to the usual five. Every path to an instruction must have the same blocks
    /// open, where two blocks are the same if their `target` and `lasti` are. And no instruction may
    /// close more blocks than are open.
    #[must_use]
    pub fn from_blocks(code: impl IntoIterator<Item = (Step, Option<Block>)>) -> Self {
        let mut given = Vec::new();
        let steps = collect((0..).zip(code).map(|(index, (step, block))| {
            given.extend(block.map(|block| (index, block)));
            step
        }));
        Self::new(steps, Ok(()), |code| {
            let (mut blocks, mut list) = Blocks::new(code, given);
            let mut pending = vec![PENDING; list.len()];
            let mut pending_at = vec![None; if list.is_empty() { 0 } else { code.steps.len() }];
            let mut rows =
                Rows::in_pieces(Item::Block, &mut list, &[], &mut pending, &mut pending_at);
            let followed = code.follow(&mut rows);
            let (pieces, nested) = blocks.cover(code);
            rows.pieces = &pieces;
            // A block that is left open may be why depths differ, but not the other way round.
            let verified = nested.and_then(|()| code.conclude(&mut rows, followed));
            rows.drop_pending();
            Found::packed(Source::Blocks(blocks), list, pieces, followed.is_ok(), verified)
        })
    }

    /// An error in `gathered`, or in the steps, comes before whatever is found.
    fn new(
        mut steps: Vec<Step>,
        gathered: Result<(), Error>,
        find: impl FnOnce(&mut Code<'_>) -> Found,
    ) -> Self {
        let (mut code, sound) = Code::lay_out(&mut steps);
        let mut found = find(&mut code);
        let laid_out = code.steps.len();
        steps.truncate(laid_out + 1);
        found.is_followed &= sound.is_ok();
        if let Err(error) = gathered.and(sound.map_err(Error::in_code)).and(found.stack_size) {
            (found.stack_size, found.table) = (Err(error), Err(error));
        }
        Self { steps, laid_out, found }
    }

    /// Returns the table, which [verifies](crate::Table::verify) against the steps.
    ///
    /// # Errors
    ///
    /// Returns the error of [`stack_size`](Self::stack_size), if there is one. After `from_entries`,
    /// it also fails if the entries overlap, are out of order or are too large for a `Table`.
    pub fn table(&self) -> Result<TableBuf, Error> {
        self.found.table.clone()
    }

    /// Returns the greatest stack depth at which an instruction starts.
    ///
    /// # Errors
    ///
    /// Fails if the code breaks a rule of verification, or one that its constructor adds.
    pub fn stack_size(&self) -> Result<usize, Error> {
        self.found.stack_size
    }

    /// Returns what verifies but is most likely a bug in the compiler, in the order of the code. An
    /// instruction has at most one warning of each kind, and an empty list means that none was found.
    ///
    /// ```
    /// # use extab_runtime::{Block, Flow, FlowWarningKind, Step};
    /// let (nop, ret) = (Step::new(1, 0, 0), Step::new(1, 0, 0).stop().never_raises());
    /// let enter = Block::Enter { target: 2, lasti: false };
    /// let flow = Flow::from_blocks([(nop, Some(enter)), (ret, None), (ret, None)]);
    /// let warning = flow.warnings()?[0];
    /// assert_eq!((warning.kind(), warning.offset()), (FlowWarningKind::ReturnLeavesBlockOpen, 1));
    /// # Ok::<(), extab_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Returns the error of [`stack_size`](Self::stack_size), if there is one.
    pub fn warnings(&self) -> Result<Vec<FlowWarning>, Error> {
        self.found.stack_size?;
        Ok(self.find_warnings())
    }

    /// Returns the stack depth before the instruction at `offset`. The result is `None` if no
    /// instruction starts there, or if it is unreachable.
    ///
    /// After an error, this gives the depths that were found until then, which may be wrong. So
    /// check [`stack_size`](Self::stack_size) first.
    #[must_use]
    pub fn depth(&self, offset: u32) -> Option<u32> {
        self.step_at(offset).filter(|step| step.is_reached()).map(|step| step.depth)
    }

    /// Returns a listing of the code, with `instruction(offset)` as the text of each instruction.
    ///
    /// Each line has an offset, the stack depth there, the entry that covers it, and the text. If
    /// several entries cover an offset, the listing shows the first. Each error or warning is printed
    /// under its instruction, and `<-` marks the others that it names. The listing is for people
    /// to read, and its layout may change.
    #[must_use]
    pub fn listing<T: Display>(&self, instruction: impl Fn(u32) -> T) -> impl Display {
        Listing { flow: self, instruction }
    }

    /// The step of the instruction that starts at `offset`, if one does.
    fn step_at(&self, offset: u32) -> Option<&Step> {
        let steps = &self.steps[..self.laid_out];
        Some(&steps[find(steps, steps.last()?.end, offset, 0).ok()?])
    }
}

impl Found {
    /// For rows whose table is made here, so that a number too large for it is an error of the code.
    fn packed(
        source: Source,
        rows: Vec<Entry>,
        pieces: Vec<Piece>,
        is_followed: bool,
        verified: Result<usize, Error>,
    ) -> Self {
        let item = if let Source::Blocks(_) = source { Item::Block } else { Item::Handler };
        let table = TableBuf::from_numbered(item, Joined::new(&pieces, &rows));
        let stack_size = verified.and_then(|size| table.as_ref().map(|_| size).map_err(|it| *it));
        Self { source, rows, pieces, is_followed, table, stack_size }
    }
}

impl fmt::Debug for Flow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Found { table, stack_size, .. } = &self.found;
        f.debug_struct("Flow")
            .field("table", table)
            .field("stack_size", stack_size)
            .finish_non_exhaustive()
    }
}
