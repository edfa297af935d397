//! Making a table while a one-pass compiler emits code.

mod identity;

use alloc::collections::BinaryHeap;
use alloc::vec;
use alloc::vec::Vec;

use identity::{Identity, Stamp};

use crate::construct::pieces::{Joined, Piece};
use crate::entry::Entry;
use crate::entry::field::Field;
use crate::error::cause::{BuilderCause, Item, LastCall, TableCause};
use crate::error::code::{CodeCause, CodeError};
use crate::error::{Cause, Error};
use crate::format::rules::check_target;
use crate::table::buf::TableBuf;

/// Builds a table while a one-pass compiler emits code. Needs the feature `alloc`.
///
/// Call [`enter`](Self::enter) and [`leave`](Self::leave) where you would have emitted "push handler"
/// and "pop handler". A handler is *open* between those calls, and the innermost open handler covers
/// the code. Adjacent ranges with the same target, depth and `lasti` are joined. A call that fails
/// changes nothing.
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
/// assert_eq!(table.to_string(), "2..6 => 15 [0] lasti,\n9..12 => 15 [0] lasti,\n");
/// # Ok::<(), extab_runtime::Error>(())
/// ```
#[derive(Debug, Default)]
#[cfg_attr(extab_docs, doc(cfg(feature = "alloc")))]
pub struct Builder {
    identity: Identity,
    handlers: Vec<Declared>,
    /// Handlers by target, so that backing up costs only what it forgets.
    bound: BinaryHeap<(u32, usize)>,
    /// Each `enter` that has had its `leave`, by the offset of the `enter`, for the same reason.
    closed: BinaryHeap<(u32, usize)>,
    open: Vec<Open>,
    /// Stretches of code, each with the handler that was innermost there.
    pieces: Vec<Piece>,
    reached: u32,
}

/// A handler that a [`Builder`] has declared, for use with that builder alone.
///
/// Any other builder refuses it. The exception is a target with no atomic loads and stores, such
/// as MSP430, where a handler that outlives its builder may pass for one of the next builder's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(extab_docs, doc(cfg(feature = "alloc")))]
pub struct Handler {
    builder: Stamp,
    index: usize,
}

#[derive(Debug)]
struct Declared {
    /// `None` if it is inferred.
    depth: Option<u32>,
    lasti: bool,
    target: Option<u32>,
}

#[derive(Debug)]
struct Open {
    handler: usize,
    /// `truncate` lowers this in the innermost alone, and `leave` passes it outwards.
    entered: u32,
}

/// A handler whose depth is inferred.
#[derive(Clone, Copy)]
pub(crate) struct Inferred {
    /// The offset of its first `enter`, which gives it its depth.
    pub entered: u32,
    pub target: u32,
}

impl Builder {
    /// The target of a row whose handler is not bound. No handler can be bound there.
    pub(crate) const UNBOUND: u32 = u32::MAX;

    /// Makes a builder with no handlers, at offset 0.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Declares a handler that keeps `depth` values on the stack. Errors name handlers by the
    /// order of these calls, from 0.
    #[must_use = "a handler must be bound"]
    pub fn declare(&mut self, depth: u32, lasti: bool) -> Handler {
        self.add(Some(depth), lasti)
    }

    /// Declares a handler that keeps whatever is on the stack at the offset of its first `enter`. The
    /// table then comes from [`Flow::from_builder`](crate::Flow::from_builder), in place of `finish`.
    ///
    /// The depth includes arguments on the operand stack only if the function's first step has an
    /// [`entry_point`](crate::Step::entry_point) that counts them.
    #[must_use = "a handler must be bound"]
    pub fn declare_inferred(&mut self, lasti: bool) -> Handler {
        self.add(None, lasti)
    }

    /// Makes `handler` cover the code from `offset` on. You may enter a handler many times, even while
    /// it is still open further out.
    ///
    /// # Errors
    ///
    /// Fails if `offset` is before that of an earlier `enter` or `leave`, or if `handler` is another
    /// builder's. To go back, see [`truncate`](Self::truncate).
    pub fn enter(&mut self, handler: Handler, offset: u32) -> Result<(), Error> {
        let handler = self.index_of(handler)?;
        self.advance(handler, offset)?;
        self.open.push(Open { handler, entered: offset });
        Ok(())
    }

    /// Ends the range of `handler` just before `offset`. The enclosing handler takes over.
    ///
    /// # Errors
    ///
    /// Fails if `handler` is not the innermost open handler, or if `offset` is before that of an
    /// earlier `enter` or `leave`.
    pub fn leave(&mut self, handler: Handler, offset: u32) -> Result<(), Error> {
        let handler = self.index_of(handler)?;
        let Some(position) = self.open.iter().rposition(|open| open.handler == handler) else {
            return Err(builder_error(handler, BuilderCause::NotEntered { offset }));
        };
        if let [.., inner] = &self.open[position + 1..] {
            let cause = BuilderCause::NotInnermost { offset, other_entered: inner.entered };
            return Err(builder_error(handler, cause).against(inner.handler));
        }
        self.advance(handler, offset)?;
        let Open { entered, .. } = self.open.remove(position);
        self.closed.push((entered, handler));
        self.back_up_innermost(entered);
        Ok(())
    }

    /// Says where the code of `handler` starts. You may call this at any time after `declare`.
    ///
    /// # Errors
    ///
    /// Fails if `handler` is already bound or is another builder's, or if `target` is too large.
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
    /// No handler covers that code any more, and one that was bound in it must be bound again. This
    /// neither opens nor closes a handler, so each `enter` still needs its `leave`. If an inferred
    /// handler's first `enter` was in that code, its depth is now measured at `offset` if it is open,
    /// and otherwise at its next `enter`.
    ///
    /// The time that this takes depends on what it drops, and not on how many handlers are open.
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
    /// assert_eq!(builder.finish()?.to_string(), "2..5 => 6 [0],\n");
    /// # Ok::<(), extab_runtime::Error>(())
    /// ```
    pub fn truncate(&mut self, offset: u32) {
        self.pieces.truncate(self.pieces.partition_point(|piece| piece.start < offset));
        if let Some(piece) = self.pieces.last_mut() {
            piece.end = piece.end.min(offset);
        }
        while self.closed.peek().is_some_and(|(entered, _)| *entered >= offset) {
            self.closed.pop();
        }
        self.back_up_innermost(offset);
        while let Some(&(_, handler)) = self.bound.peek().filter(|(target, _)| *target >= offset) {
            self.handlers[handler].target = None;
            self.bound.pop();
        }
        self.reached = self.reached.min(offset);
    }

    /// Packs the table, without verifying it. A handler that covers no code need not be bound.
    ///
    /// # Errors
    ///
    /// Fails if a handler is still open, if a handler that covers code is inferred or is not bound,
    /// or if a number is too large for the format.
    pub fn finish(self) -> Result<TableBuf, Error> {
        self.check_all_left(LastCall::Finish)?;
        for &Piece { row, .. } in &self.pieces {
            let Declared { depth, target, .. } = self.handlers[row];
            if depth.is_none() {
                return Err(builder_error(row, BuilderCause::Inferred));
            } else if target.is_none() {
                return Err(self.unbound(row, LastCall::Finish));
            }
        }
        TableBuf::from_numbered(Item::Handler, Joined::new(&self.pieces, &self.rows(&[])))
    }

    pub(crate) fn check_all_left(&self, call: LastCall) -> Result<(), Error> {
        self.open.last().map_or(Ok(()), |&Open { handler, entered }| {
            Err(builder_error(handler, BuilderCause::LeftOpen { entered, call }))
        })
    }

    /// To the verifier, a handler that is not bound has a target outside the code. If that is what
    /// `error` says, this returns the error for the missing `bind`, and otherwise `error` itself.
    pub(crate) fn explain_unbound(&self, error: Error) -> Error {
        let Cause::Code(CodeError { offset, cause }) = error.cause else { return error };
        match (cause, offset, error.entry()) {
            (CodeCause::Misplaced(Field::Target, ..), Self::UNBOUND, Some(handler)) => {
                self.unbound(handler, LastCall::FromBuilder)
            }
            _ => error,
        }
    }

    /// The error for a handler that covers code and has no target.
    fn unbound(&self, handler: usize, call: LastCall) -> Error {
        let entered = self.first_entered()[handler];
        debug_assert!(entered.is_some(), "a handler covers code, but was never entered");
        builder_error(handler, BuilderCause::Unbound { entered: entered.unwrap_or(0), call })
    }

    /// For each handler, the offset of its first `enter` that `truncate` has not dropped.
    fn first_entered(&self) -> Vec<Option<u32>> {
        let open = self.open.iter().rev().scan(u32::MAX, |lowest, open| {
            *lowest = open.entered.min(*lowest);
            Some((*lowest, open.handler))
        });
        let mut first = vec![None; self.handlers.len()];
        for (entered, handler) in self.closed.iter().copied().chain(open) {
            first[handler] = Some(entered.min(first[handler].unwrap_or(entered)));
        }
        first
    }

    /// An element for each handler, which is `None` unless the handler is inferred and was entered.
    pub(crate) fn inferred(&self) -> Vec<Option<Inferred>> {
        let inferred = |(entered, handler): (Option<u32>, &Declared)| {
            let entered = entered.filter(|_| handler.depth.is_none())?;
            Some(Inferred { entered, target: handler.target.unwrap_or(Self::UNBOUND) })
        };
        self.first_entered().into_iter().zip(&self.handlers).map(inferred).collect()
    }

    /// A row for each handler, which is empty if the handler covers nothing. A row spans all of its
    /// handler's pieces, and starts earlier if that is where its depth is inferred.
    pub(crate) fn rows(&self, inferred: &[Option<Inferred>]) -> Vec<Entry> {
        let mut rows = vec![Entry::EMPTY; self.handlers.len()];
        for piece in &self.pieces {
            let (row, Declared { depth, lasti, target }) =
                (&mut rows[piece.row], &self.handlers[piece.row]);
            if row.is_empty() {
                let inferred = inferred.get(piece.row).copied().flatten();
                debug_assert!(depth.is_some() || inferred.is_some(), "a handler gets no depth");
                let start = inferred.map_or(piece.start, |it| it.entered);
                let (target, depth) = (target.unwrap_or(Self::UNBOUND), depth.unwrap_or(0));
                *row = Entry { start, end: start, target, depth, lasti: *lasti };
            }
            row.end = piece.end;
        }
        rows
    }

    pub(crate) fn pieces(&self) -> &[Piece] {
        &self.pieces
    }

    pub(crate) fn into_pieces(self) -> Vec<Piece> {
        self.pieces
    }

    fn add(&mut self, depth: Option<u32>, lasti: bool) -> Handler {
        self.handlers.push(Declared { depth, lasti, target: None });
        Handler { builder: self.identity.stamp(), index: self.handlers.len() - 1 }
    }

    fn back_up_innermost(&mut self, offset: u32) {
        if let Some(open) = self.open.last_mut() {
            open.entered = open.entered.min(offset);
        }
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
        if let Some(open) = self.open.last().filter(|_| offset > reached) {
            self.pieces.push(Piece { start: reached, end: offset, row: open.handler });
        }
        self.reached = offset;
        Ok(())
    }
}

fn builder_error(handler: usize, cause: BuilderCause) -> Error {
    Error::of(Item::Handler, handler, TableCause::Builder(cause))
}
