//! Making a table while a one-pass compiler emits code.

mod identity;

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;

use identity::{Identity, Stamp};

use crate::build::flatten::Joiner;
use crate::entry::{Entry, Range};
use crate::error::Error;
use crate::error::cause::{BuilderCause, Item, TableCause};
use crate::format::rules::{check_entry, check_target};
use crate::table::buf::TableBuf;

/// Builds a table while a one-pass compiler emits code. Needs the feature `alloc`.
///
/// Call [`enter`](Self::enter) and [`leave`](Self::leave) where you would have emitted "push
/// block" and "pop block" instructions. The handler entered last covers the code, and touching
/// pieces with the same target, depth and lasti are joined. A call that fails changes nothing.
///
/// ```
/// # use extab_runtime::Builder;
/// let mut builder = Builder::new();
/// let finally = builder.declare(0, true);
/// builder.enter(finally, 2)?;
/// // A `return` runs its own copy of the `finally` code, outside the handler.
/// builder.leave(finally, 6)?;
/// builder.enter(finally, 9)?;
/// builder.leave(finally, 12)?;
/// builder.bind(finally, 15)?;
/// let table = builder.finish()?;
/// assert_eq!(table.as_table().to_string(), "2..6 => 15 [0] lasti,\n9..12 => 15 [0] lasti,\n");
/// # Ok::<(), extab_runtime::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct Builder {
    identity: Identity,
    handlers: Vec<Declared>,
    /// Handlers by target, so that backing up costs only what it forgets.
    bound: BinaryHeap<(u32, usize)>,
    open: Vec<Block>,
    /// Stretches of code, each with the handler that was innermost there.
    pieces: Vec<(Range, usize)>,
    reached: u32,
}

/// A handler from [`Builder::declare`], for use with that builder alone.
///
/// Any other builder refuses it. The exception is a target with no atomic loads and stores, such
/// as MSP430, where a handler that outlives its builder may pass for one of the next builder's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Handler {
    builder: Stamp,
    index: usize,
}

#[derive(Debug)]
struct Declared {
    depth: u32,
    lasti: bool,
    target: Option<u32>,
}

#[derive(Debug)]
struct Block {
    handler: usize,
    entered: u32,
}

impl Builder {
    /// A builder with no handlers, at offset 0.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Declares a handler that keeps `depth` values on the stack. Errors name handlers by the
    /// order of these calls, from 0.
    #[must_use = "a handler must be bound"]
    pub fn declare(&mut self, depth: u32, lasti: bool) -> Handler {
        self.handlers.push(Declared { depth, lasti, target: None });
        Handler { builder: self.identity.stamp(), index: self.handlers.len() - 1 }
    }

    /// Lets `handler` cover the code from `offset` on. It may have been entered before, and may
    /// still be open further out.
    ///
    /// # Errors
    ///
    /// `offset` is before that of an earlier `enter` or `leave`, or `handler` is another builder's.
    /// To go back, see [`truncate`](Self::truncate).
    pub fn enter(&mut self, handler: Handler, offset: u32) -> Result<(), Error> {
        let handler = self.index_of(handler)?;
        self.advance(handler, offset)?;
        self.open.push(Block { handler, entered: offset });
        Ok(())
    }

    /// Ends the cover of `handler` just before `offset`. The enclosing handler takes over.
    ///
    /// # Errors
    ///
    /// `handler` is not the innermost open one, or `offset` is before that of an earlier `enter`
    /// or `leave`.
    pub fn leave(&mut self, handler: Handler, offset: u32) -> Result<(), Error> {
        let handler = self.index_of(handler)?;
        let Some(position) = self.open.iter().rposition(|block| block.handler == handler) else {
            return Err(builder_error(handler, BuilderCause::NotEntered { offset }));
        };
        if let [.., inner] = &self.open[position + 1..] {
            return Err(builder_error(handler, BuilderCause::NotInnermost { offset })
                .against(inner.handler));
        }
        self.advance(handler, offset)?;
        self.open.pop();
        Ok(())
    }

    /// Says where the code of `handler` begins, at any time before `finish`.
    ///
    /// # Errors
    ///
    /// `handler` is already bound or is another builder's, or `target` is too large for the format.
    pub fn bind(&mut self, handler: Handler, target: u32) -> Result<(), Error> {
        let handler = self.index_of(handler)?;
        if let Some(bound) = self.handlers[handler].target {
            return Err(builder_error(handler, BuilderCause::BoundTwice { target, bound }));
        }
        check_target(target).map_err(|cause| Error::of(Item::Handler, handler, cause))?;
        self.handlers[handler].target = Some(target);
        self.bound.push((target, handler));
        Ok(())
    }

    /// Forgets the code from `offset` on, for a compiler that backs up to drop or redo it.
    ///
    /// No handler covers that code any more, and one that was bound in it must be bound again.
    /// Handlers that are open stay open, and cover what is emitted next, so each `enter` still
    /// needs its `leave`.
    ///
    /// ```
    /// # use extab_runtime::Builder;
    /// let mut builder = Builder::new();
    /// let handler = builder.declare(0, false);
    /// builder.enter(handler, 2)?;
    /// builder.leave(handler, 9)?;
    /// builder.bind(handler, 10)?;
    /// builder.truncate(5);
    /// builder.bind(handler, 6)?;
    /// assert_eq!(builder.finish()?.as_table().to_string(), "2..5 => 6 [0],\n");
    /// # Ok::<(), extab_runtime::Error>(())
    /// ```
    pub fn truncate(&mut self, offset: u32) {
        self.pieces.truncate(self.pieces.partition_point(|(range, _)| range.start < offset));
        if let Some((range, _)) = self.pieces.last_mut() {
            range.end = range.end.min(offset);
        }
        for block in self.open.iter_mut().rev().take_while(|block| block.entered > offset) {
            block.entered = offset;
        }
        while let Some(&(_, handler)) = self.bound.peek().filter(|(target, _)| *target >= offset) {
            self.handlers[handler].target = None;
            self.bound.pop();
        }
        self.reached = self.reached.min(offset);
    }

    /// Packs the table. A handler that covers no code, as in dead code, need not be bound.
    ///
    /// # Errors
    ///
    /// A handler is still open, or covers code and is not bound, or a number is too large for the
    /// format.
    pub fn finish(self) -> Result<TableBuf, Error> {
        if let Some(&Block { handler, entered }) = self.open.last() {
            return Err(builder_error(handler, BuilderCause::LeftOpen { entered }));
        }
        let mut table = TableBuf::default();
        let mut pack = |(entry, handler): (Entry, usize)| {
            check_entry(&entry).map_err(|cause| Error::of(Item::Handler, handler, cause))?;
            table.push(&entry);
            Ok(())
        };
        let mut joiner = Joiner::new();
        for &(Range { start, end }, handler) in &self.pieces {
            let Declared { depth, lasti, target } = self.handlers[handler];
            let target = target.ok_or(builder_error(handler, BuilderCause::Unbound))?;
            let piece = Entry { start, end, target, depth, lasti };
            joiner.push(piece, handler).map_or(Ok(()), &mut pack)?;
        }
        joiner.finish().map_or(Ok(()), pack)?;
        Ok(table)
    }

    fn index_of(&self, Handler { builder, index }: Handler) -> Result<usize, Error> {
        // On a target with no atomics a stamp can come round again, so the index is checked too.
        if builder == self.identity.stamp() && index < self.handlers.len() {
            Ok(index)
        } else {
            Err(builder_error(index, BuilderCause::Foreign))
        }
    }

    /// Gives the code up to `offset` to the innermost open handler.
    fn advance(&mut self, handler: usize, offset: u32) -> Result<(), Error> {
        let reached = self.reached;
        if offset < reached {
            return Err(builder_error(handler, BuilderCause::Backwards { offset, reached }));
        }
        if let Some(block) = self.open.last().filter(|_| offset > reached) {
            self.pieces.push((Range { start: reached, end: offset }, block.handler));
        }
        self.reached = offset;
        Ok(())
    }
}

fn builder_error(handler: usize, cause: BuilderCause) -> Error {
    Error::of(Item::Handler, handler, TableCause::Builder(cause))
}
