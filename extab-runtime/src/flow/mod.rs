//! The verifier, for compilers: three ways to gather rows, and what comes of them.

pub(crate) mod blocks;
mod listing;

use alloc::vec;
use alloc::vec::Vec;
use core::fmt::{self, Display};

use blocks::{Block, Blocks};
use listing::Listing;

use crate::construct::builder::Builder;
use crate::construct::flatten::Scratch;
use crate::construct::pieces::{Joined, Piece};
use crate::entry::Entry;
use crate::entry::field::Field;
use crate::error::cause::{BuilderCause, Item, TableCause};
use crate::error::code::{CodeCause, CodeError};
use crate::error::{Cause, Error};
use crate::format::rules::{check_entry, check_order, check_range};
use crate::table::buf::TableBuf;
use crate::verify::collect;
use crate::verify::layout::{Code, find};
use crate::verify::overlaps::{Node, Overlaps, Rank};
use crate::verify::rows::{Pending, Rows};
use crate::verify::step::{REACHED, Step};

/// What control flow says about a piece of code: its table, its stack size, and the depth at which
/// each instruction begins. Needs the feature `alloc`.
///
/// `steps` are the code's instructions in order, and are held to the rules of
/// [`Table::verify_in`](crate::Table::verify_in). No constructor fails, since the
/// [`listing`](Self::listing) is wanted most when something is wrong. Nothing panics or recurses,
/// and time and memory grow with the code alone, however deep its handlers nest.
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
/// assert_eq!(flow.table()?.as_table().to_string(), "1..4 => 5 [1],\n");
/// assert_eq!((flow.stack_size()?, flow.depth(5)), (3, Some(2)));
/// # Ok::<(), extab_runtime::Error>(())
/// ```
#[derive(Clone)]
pub struct Flow {
    /// Laid out, as far as that could be done. One step more may be the one that could not be.
    steps: Vec<Step>,
    laid_out: usize,
    /// What covers the code, in its order. These need not fit a table.
    entries: Vec<Entry>,
    /// Whether control has been followed everywhere, so that what it has not reached is dead.
    is_followed: bool,
    table: Result<TableBuf, Error>,
    stack_size: Result<usize, Error>,
}

/// What a constructor finds, once it has handed its rows to the verifier.
struct Found {
    entries: Vec<Entry>,
    is_followed: bool,
    table: Result<TableBuf, Error>,
    stack_size: Result<usize, Error>,
}

impl Flow {
    /// Code that has a table already: the entries of a [`Table`](crate::Table), or of a
    /// [`CatchTable`](crate::CatchTable)'s clauses. Empty entries are left out.
    #[must_use]
    pub fn from_entries(
        entries: impl IntoIterator<Item = Entry>,
        steps: impl IntoIterator<Item = Step>,
    ) -> Self {
        let mut rows: Vec<Entry> = entries.into_iter().collect();
        let mut reversed = Ok(());
        for (index, row) in rows.iter_mut().enumerate() {
            if let Err(cause @ TableCause::Reversed(_)) = check_range(row) {
                reversed = reversed.and(Err(Error::of(Item::Entry, index, cause)));
                *row = Entry::EMPTY;
            }
        }
        Self::new(collect(steps), reversed, |code| {
            let table = packed_as_listed(&rows);
            let (mut nodes, mut scratch) =
                (vec![Node::BLANK; rows.len()], vec![Scratch::new(); rows.len()]);
            let mut overlaps = Overlaps::new(&mut nodes, &mut scratch);
            overlaps.rank(&rows, Rank::First);
            let pieces: Vec<Piece> = core::iter::from_fn(|| overlaps.next_piece(&rows)).collect();
            let entries = joined(&pieces, &rows).map(|(entry, _)| entry).collect();
            let mut rows = match table {
                Ok(_) => Rows::in_pieces(Item::Entry, &mut rows, &pieces, &mut [], &mut []),
                Err(_) => Rows::overlapping(Item::Entry, &mut rows, overlaps),
            };
            let followed = code.follow(&mut rows);
            let stack_size = code.conclude(&mut rows, followed);
            Found { entries, is_followed: followed.is_ok(), table, stack_size }
        })
    }

    /// Code whose compiler told a [`Builder`] where its `try`s are.
    ///
    /// A handler from [`declare_inferred`](Builder::declare_inferred) gets its depth here. If control
    /// never comes to where it is first entered, it is dropped with its entries. That is an error
    /// only if control comes to some of the code that it covers.
    #[must_use]
    pub fn from_builder(builder: Builder, steps: impl IntoIterator<Item = Step>) -> Self {
        let mut list = builder.rows();
        let inferred = |row| builder.is_inferred(row).then_some(Pending::BEFORE);
        let mut pending: Vec<_> = (0..list.len()).map(inferred).collect();
        Self::new(collect(steps), builder.check_closed(), |code| {
            let mut pending_at = vec![None; code.steps.len()];
            let pieces = builder.pieces();
            let mut rows =
                Rows::in_pieces(Item::Handler, &mut list, pieces, &mut pending, &mut pending_at);
            let followed = code.follow(&mut rows);
            let stack_size = code.conclude(&mut rows, followed).map_err(unless_unbound);
            Found::from_pieces(&mut rows, followed, stack_size)
        })
    }

    /// Code that pushes and pops handlers: each step, with what it does to the open blocks.
    ///
    /// Open blocks follow control, and none is open at offset 0 or at an entry point. Each
    /// instruction that is reached gets its innermost one, and dead code gets none. Two blocks are
    /// the same if their `target` and `lasti` are. Beside the five rules, it is an error for two
    /// ways to come to an instruction with different blocks open, or to leave more than are open.
    ///
    /// ```
    /// # use extab_runtime::{Block, Flow, Step};
    /// let (nop, call, ret) = (Step::new(1, 0, 0), Step::new(1, 0, 1), Step::new(1, 1, 0).stop());
    /// let flow = Flow::from_blocks([
    ///     (nop, Some(Block::Enter { target: 4, lasti: false })),
    ///     (call, None),
    ///     (nop, Some(Block::Leave(1))),
    ///     (ret, None),
    ///     (ret, None),
    /// ]);
    /// assert_eq!(flow.table()?.as_table().to_string(), "1..3 => 4 [0],\n");
    /// # Ok::<(), extab_runtime::Error>(())
    /// ```
    #[must_use]
    pub fn from_blocks(code: impl IntoIterator<Item = (Step, Option<Block>)>) -> Self {
        let mut given = Vec::new();
        let steps = collect((0..).zip(code).map(|(index, (step, block))| {
            given.extend(block.map(|block| (index, block)));
            step
        }));
        Self::new(steps, Ok(()), |code| {
            let (blocks, mut list) = Blocks::new(code, given);
            let mut pending = vec![Some(Pending::AFTER_POPS); list.len()];
            let mut pending_at = vec![None; if list.is_empty() { 0 } else { code.steps.len() }];
            let mut rows =
                Rows::in_pieces(Item::Block, &mut list, &[], &mut pending, &mut pending_at);
            let followed = code.follow(&mut rows);
            let (pieces, nested) = blocks.cover(code);
            rows.pieces = &pieces;
            // A block that is left open may be why depths differ, but not the other way round.
            let stack_size = nested.and_then(|()| code.conclude(&mut rows, followed));
            Found::from_pieces(&mut rows, followed, stack_size)
        })
    }

    /// An error in `gathered`, or in the steps, comes before whatever is found.
    fn new(
        mut steps: Vec<Step>,
        gathered: Result<(), Error>,
        find: impl FnOnce(&mut Code<'_>) -> Found,
    ) -> Self {
        let (mut code, sound) = Code::lay_out(&mut steps);
        let Found { entries, is_followed, table, stack_size } = find(&mut code);
        let laid_out = code.steps.len();
        steps.truncate(laid_out + 1);
        let stack_size = gathered.and(sound.map_err(Error::in_code)).and(stack_size);
        let (table, is_followed) = (stack_size.and(table), is_followed && sound.is_ok());
        Self { steps, laid_out, entries, is_followed, table, stack_size }
    }

    /// The table, which [verifies](crate::Table::verify) against the steps.
    ///
    /// # Errors
    ///
    /// As for [`stack_size`](Self::stack_size). After `from_entries`, also entries that overlap, are
    /// out of order or are too large, as for [`TableBuf::from_entries`].
    pub fn table(&self) -> Result<TableBuf, Error> {
        self.table.clone()
    }

    /// The greatest depth at which an instruction begins.
    ///
    /// # Errors
    ///
    /// The first breach of a rule of verification, or of what the constructor asks for.
    pub fn stack_size(&self) -> Result<usize, Error> {
        self.stack_size
    }

    /// The depth at which the instruction at `offset` begins, if one begins there and was reached.
    /// After an error, it has what was found until then.
    #[must_use]
    pub fn depth(&self, offset: u32) -> Option<u32> {
        let steps = &self.steps[..self.laid_out];
        let step = steps[find(steps, steps.last()?.end, offset, 0).ok()?];
        (step.marks & REACHED != 0).then_some(step.depth)
    }

    /// The code, with `instruction(offset)` as the text of each instruction.
    ///
    /// Each line has an offset, the depth there, the text, and the entry that covers it: of several,
    /// the first listed. Handlers and dead code are marked, and an error is printed under its
    /// instruction. It is for people to read, and its layout may change.
    #[must_use]
    pub fn listing<T: Display>(&self, instruction: impl Fn(u32) -> T) -> impl Display {
        Listing { flow: self, instruction }
    }
}

impl Found {
    fn from_pieces(
        rows: &mut Rows<'_, false>,
        followed: Result<(), Error>,
        verified: Result<usize, Error>,
    ) -> Self {
        rows.drop_pending();
        let mut entries = Vec::with_capacity(rows.pieces.len());
        let (mut table, mut fits) = (TableBuf::default(), Ok(()));
        for (entry, row) in joined(rows.pieces, rows.list) {
            entries.push(entry);
            match check_entry(&entry) {
                Ok(()) => table.push(&entry),
                Err(cause) => fits = fits.and(Err(Error::of(rows.item, row, cause))),
            }
        }
        let stack_size = verified.and_then(|size| fits.map(|()| size));
        Self { entries, is_followed: followed.is_ok(), table: Ok(table), stack_size }
    }
}

/// To the verifier, a handler that is not bound is one whose target is outside the code.
fn unless_unbound(error: Error) -> Error {
    match (error.offset(), error.cause) {
        (
            Some(Builder::UNBOUND),
            Cause::Code(CodeError { cause: CodeCause::Misplaced(Field::Target, ..), .. }),
        ) => error.caused_by(TableCause::Builder(BuilderCause::Unbound)),
        _ => error,
    }
}

fn joined<'a>(pieces: &'a [Piece], rows: &'a [Entry]) -> impl Iterator<Item = (Entry, usize)> + 'a {
    let mut joined = Joined::new(pieces, rows);
    core::iter::from_fn(move || joined.next())
}

/// `TableBuf::from_entries`, with the empty ones counted but left out.
fn packed_as_listed(rows: &[Entry]) -> Result<TableBuf, Error> {
    let (mut table, mut previous) = (TableBuf::default(), (0, &Entry::EMPTY));
    for (index, row) in rows.iter().enumerate().filter(|(_, row)| !row.is_empty()) {
        let error = |cause| Error::of(Item::Entry, index, cause);
        check_entry(row).map_err(error)?;
        check_order(previous.1, row).map_err(|cause| error(cause).against(previous.0))?;
        table.push(row);
        previous = (index, row);
    }
    Ok(table)
}

impl fmt::Debug for Flow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { table, stack_size, .. } = self;
        f.debug_struct("Flow")
            .field("table", table)
            .field("stack_size", stack_size)
            .finish_non_exhaustive()
    }
}
