//! Carrying an exception to its handler, through as many frames as it takes.

use core::fmt;

use crate::entry::Entry;

/// What [`unwind`] needs from a VM. Every method is about the *current* frame: the innermost one
/// that [`pop_frame`](Self::pop_frame) has not dropped.
///
/// The manual's `docs/guide.md` implements it step by step.
///
/// An interpreter that recurses on the native stack implements this for one frame, and returns
/// `None` from `pop_frame`. Its caller then calls `unwind` in turn, at its call instruction.
///
/// The pushes cannot fail. Reserve a frame's stack when you enter it, and check the table against
/// that size with `#![stack_size]` or [`Table::check_bounds`](crate::Table::check_bounds).
pub trait Unwind {
    /// What is raised. It is moved, never copied or dropped, so it may own anything.
    type Exception;

    /// Searches the frame's [`Table`](crate::Table), or an index of it.
    fn lookup(&self, offset: u32) -> Option<Entry>;

    /// How many values the frame has on the stack. On a shared stack, count from the frame's base.
    fn stack_depth(&self) -> usize;

    /// Drops all but the frame's lowest `depth` values. There are at least that many.
    fn truncate_stack(&mut self, depth: usize);

    /// Pushes the offset that raised, for a handler with `lasti`.
    fn push_offset(&mut self, offset: u32);

    /// Pushes the exception, as the handler's top value.
    fn push_exception(&mut self, exception: Self::Exception);

    /// Makes `target` the frame's next instruction.
    fn jump(&mut self, target: u32);

    /// Drops the frame and its values. It was at `offset`, which a traceback may note in
    /// `exception`.
    ///
    /// Returns the offset of the caller's *call instruction*, not the return address, which may
    /// lie outside the caller's range. Returns `None` if the caller is the host.
    fn pop_frame(&mut self, offset: u32, exception: &mut Self::Exception) -> Option<u32>;
}

/// Why no handler took an exception. The exception comes back either way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
        /// Where the frame was looked up.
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
        if let Some(entry) = vm.lookup(offset) {
            break entry;
        }
        match vm.pop_frame(origin, &mut exception) {
            Some(call) => (offset, origin) = (call, call),
            None => return Err(UnwindError::Uncaught(exception)),
        }
    };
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
