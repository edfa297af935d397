//! Carrying an exception to its handler, through as many frames as it takes.

use core::fmt;

use crate::entry::Entry;

/// What [`unwind`] needs from a VM. Every method is about the *current* frame: the innermost one
/// that [`pop_frame`](Self::pop_frame) has not dropped.
///
/// Implement [`lookup`](Self::lookup) if an offset has one handler, or
/// [`find_handler`](Self::find_handler) if the handler depends on the exception. The manual's
/// guide does the first, and its recipes the second. With neither, nothing is ever caught.
///
/// An interpreter that recurses on the native stack implements this for one frame, and leaves out
/// `pop_frame`. Its caller then calls `unwind` in turn, at its call instruction.
///
/// The pushes cannot fail. Reserve a frame's stack when you enter it, and check the table against
/// that size with `#![stack_size]` or [`Table::check_bounds`](crate::Table::check_bounds), or
/// take the size from [`Table::verify_in`](crate::Table::verify_in).
pub trait Unwind {
    /// What is raised. It is moved, never copied or dropped, so it may own anything.
    type Exception;

    /// Searches the frame's [`Table`](crate::Table), or an index of it. By default there is no
    /// handler.
    fn lookup(&self, offset: u32) -> Option<Entry> {
        let _ = offset;
        None
    }

    /// Picks the frame's handler for `exception`. By default, `self.lookup(offset)`.
    ///
    /// It is called once for each frame, the one that catches included. This is the place to match
    /// classes, to skip the handlers for a trap that nothing may catch, and to add a line to a
    /// traceback. After [`reraise`] it is called again for the same frame, with the offset that
    /// raised again, so a traceback must skip that call, as the manual's recipe does.
    #[inline]
    fn find_handler(&mut self, offset: u32, exception: &mut Self::Exception) -> Option<Entry> {
        let _ = exception;
        self.lookup(offset)
    }

    /// How many values the frame has on the stack. On a shared stack, count from the frame's base.
    fn stack_depth(&self) -> usize;

    /// Drops all but the frame's lowest `depth` values. There are at least that many.
    fn truncate_stack(&mut self, depth: usize);

    /// Pushes the offset that raised, for a handler with `lasti`.
    fn push_offset(&mut self, offset: u32);

    /// Pushes the exception, as the handler's top value. A VM whose handlers
    /// [receive](crate::Step::receives) several values, or none, pushes that many.
    fn push_exception(&mut self, exception: Self::Exception);

    /// Makes `target` the frame's next instruction.
    fn jump(&mut self, target: u32);

    /// Drops the frame and its values. It was at `offset`. The frame that catches is not dropped,
    /// so a traceback built here leaves it out.
    ///
    /// Returns the offset of the caller's *call instruction*, not the return address, which may
    /// lie outside the caller's range. Returns `None` if the caller is the host, as the default
    /// does.
    fn pop_frame(&mut self, offset: u32, exception: &mut Self::Exception) -> Option<u32> {
        let _ = (offset, exception);
        None
    }
}

/// Why no handler took an exception. The exception comes back either way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum UnwindError<E> {
    /// No frame had a handler, and all of them were dropped.
    Uncaught(E),
    /// The table and the code disagree: the handler keeps more values than its frame has. That
    /// frame is now the current one, and is untouched.
    #[non_exhaustive]
    StackTooShallow {
        /// What was raised.
        exception: E,
        /// Where the frame was looked up. From [`enter_handler`], its `origin`.
        offset: u32,
        /// The handler found there.
        entry: Entry,
        /// How many values the frame has.
        stack_depth: usize,
    },
}

impl<E> UnwindError<E> {
    /// The exception that was raised.
    pub fn into_exception(self) -> E {
        match self {
            Self::Uncaught(exception) | Self::StackTooShallow { exception, .. } => exception,
        }
    }
}

/// The same words for `core::write` and `defmt::write`.
macro_rules! describe {
    ($error:expr, $write:path, $f:expr) => {{
        use $write as say;
        match $error {
            Self::Uncaught(_) => say!($f, "no frame has a handler for the exception"),
            Self::StackTooShallow { offset, entry, stack_depth, .. } => say!(
                $f,
                "offset {} is handled by {}, which needs a stack depth of {}, but the frame's is {}",
                offset,
                entry,
                entry.depth,
                stack_depth,
            ),
        }
    }};
}

impl<E> fmt::Display for UnwindError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        describe!(self, core::write, f)
    }
}

#[cfg(feature = "defmt")]
impl<E> defmt::Format for UnwindError<E> {
    fn format(&self, f: defmt::Formatter<'_>) {
        describe!(self, defmt::write, f);
    }
}

impl<E: fmt::Debug> core::error::Error for UnwindError<E> {}

/// Carries `exception`, raised by the current frame's instruction at `offset`, to its handler.
///
/// Frames without a handler are dropped. In the first that has one, the stack is cut to the
/// entry's `depth`, the offset is pushed if `lasti`, then the exception, and the frame jumps to
/// `target`. That entry is returned, and the VM goes on dispatching. Nothing here allocates,
/// recurses or panics.
///
/// # Errors
///
/// No frame has a handler, or the one that has is short of values.
#[inline]
pub fn unwind<V: Unwind + ?Sized>(
    vm: &mut V,
    offset: u32,
    exception: V::Exception,
) -> Result<Entry, UnwindError<V::Exception>> {
    reraise(vm, offset, offset, exception)
}

/// [`unwind`], for a `lasti` handler that raises its exception again.
///
/// `offset` is the instruction that raises again, and picks the next handler. `origin` is the
/// offset that the handler was given. It stands for this frame's position in
/// [`push_offset`](Unwind::push_offset) and [`pop_frame`](Unwind::pop_frame), as after CPython's
/// `RERAISE`, so it survives any number of cleanups.
///
/// # Errors
///
/// As for [`unwind`].
pub fn reraise<V: Unwind + ?Sized>(
    vm: &mut V,
    mut offset: u32,
    mut origin: u32,
    mut exception: V::Exception,
) -> Result<Entry, UnwindError<V::Exception>> {
    let entry = loop {
        if let Some(entry) = vm.find_handler(offset, &mut exception) {
            break entry;
        }
        match vm.pop_frame(origin, &mut exception) {
            Some(call) => (offset, origin) = (call, call),
            None => return Err(UnwindError::Uncaught(exception)),
        }
    };
    enter(vm, entry, offset, origin, exception)
}

/// The second half of [`unwind`], for a VM that finds the handler in a loop of its own.
///
/// It cuts the current frame's stack to the entry's `depth`, pushes `origin` if the entry has
/// `lasti`, pushes the exception, and jumps to `target`. `origin` is the offset that raised.
///
/// # Errors
///
/// [`UnwindError::StackTooShallow`], with the frame untouched.
#[inline]
pub fn enter_handler<V: Unwind + ?Sized>(
    vm: &mut V,
    entry: Entry,
    origin: u32,
    exception: V::Exception,
) -> Result<(), UnwindError<V::Exception>> {
    enter(vm, entry, origin, origin, exception).map(drop)
}

#[inline]
fn enter<V: Unwind + ?Sized>(
    vm: &mut V,
    entry: Entry,
    offset: u32,
    origin: u32,
    exception: V::Exception,
) -> Result<Entry, UnwindError<V::Exception>> {
    let stack_depth = vm.stack_depth();
    match usize::try_from(entry.depth) {
        Ok(depth) if depth <= stack_depth => vm.truncate_stack(depth),
        _ => return Err(UnwindError::StackTooShallow { exception, offset, entry, stack_depth }),
    }
    if entry.lasti {
        vm.push_offset(origin);
    }
    vm.push_exception(exception);
    vm.jump(entry.target);
    Ok(entry)
}
