//! Making a table while a one-pass compiler emits code.

use alloc::boxed::Box;
use alloc::vec::Vec;

use crate::build::flatten::Joiner;
use crate::entry::field::Field;
use crate::entry::{Entry, Range};
use crate::error::{Cause, Error, Item, Misuse};
use crate::format::rules::{check_entry, check_field};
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
    /// Its address tells this builder's handlers from those of a nested function's builder.
    /// A counter would need atomics, which some targets lack.
    identity: Box<u8>,
    handlers: Vec<Declared>,
    open: Vec<Block>,
    /// Stretches of code, each with the handler that was innermost there.
    pieces: Vec<(Range, usize)>,
    reached: u32,
}

/// A handler from [`Builder::declare`], for use with that builder alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Handler {
    builder: usize,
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
        Handler { builder: self.identity(), index: self.handlers.len() - 1 }
    }

    /// Lets `handler` cover the code from `offset` on. It may have been entered before, and may
    /// still be open further out.
    ///
    /// # Errors
    ///
    /// `offset` is before that of an earlier `enter` or `leave`, or `handler` is another builder's.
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
            return Err(misuse(handler, Misuse::NotEntered { offset }));
        };
        if let [.., inner] = &self.open[position + 1..] {
            return Err(misuse(handler, Misuse::NotInnermost { offset }).against(inner.handler));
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
            return Err(misuse(handler, Misuse::BoundTwice { target, bound }));
        }
        check_field(Field::Target, target)
            .map_err(|cause| Error::of(Item::Handler, handler, cause))?;
        self.handlers[handler].target = Some(target);
        Ok(())
    }

    /// Packs the table.
    ///
    /// # Errors
    ///
    /// A handler is still open or was never bound, or a number is too large for the format.
    pub fn finish(self) -> Result<TableBuf, Error> {
        if let Some(&Block { handler, entered }) = self.open.last() {
            return Err(misuse(handler, Misuse::LeftOpen { entered }));
        }
        let targets = (self.handlers.iter().enumerate())
            .map(|(handler, declared)| declared.target.ok_or(misuse(handler, Misuse::Unbound)))
            .collect::<Result<Vec<u32>, Error>>()?;

        let mut table = TableBuf::default();
        let mut pack = |(entry, handler): (Entry, usize)| {
            check_entry(&entry).map_err(|cause| Error::of(Item::Handler, handler, cause))?;
            table.push(&entry);
            Ok(())
        };
        let mut joiner = Joiner::new();
        for &(Range { start, end }, handler) in &self.pieces {
            let Declared { depth, lasti, .. } = self.handlers[handler];
            let piece = Entry { start, end, target: targets[handler], depth, lasti };
            joiner.push(piece, handler).map_or(Ok(()), &mut pack)?;
        }
        joiner.finish().map_or(Ok(()), pack)?;
        Ok(table)
    }

    fn identity(&self) -> usize {
        (&raw const *self.identity).addr()
    }

    fn index_of(&self, Handler { builder, index }: Handler) -> Result<usize, Error> {
        // The address of a builder that is gone can be used again, so the index is checked too.
        if builder == self.identity() && index < self.handlers.len() {
            Ok(index)
        } else {
            Err(misuse(index, Misuse::Foreign))
        }
    }

    /// Gives the code up to `offset` to the innermost open handler.
    fn advance(&mut self, handler: usize, offset: u32) -> Result<(), Error> {
        let reached = self.reached;
        if offset < reached {
            return Err(misuse(handler, Misuse::Backwards { offset, reached }));
        }
        if let Some(block) = self.open.last().filter(|_| offset > reached) {
            self.pieces.push((Range { start: reached, end: offset }, block.handler));
        }
        self.reached = offset;
        Ok(())
    }
}

fn misuse(handler: usize, misuse: Misuse) -> Error {
    Error::of(Item::Handler, handler, Cause::Builder(misuse))
}
