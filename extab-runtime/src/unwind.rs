//! Carrying an exception to its handler, through as many frames as it takes.

use core::fmt;

use crate::entry::Entry;

/// What [`unwind`] needs from a VM. Every method is about the *current* frame: the innermost one
/// that [`pop_frame`](Self::pop_frame) has not dropped.
///
/// ```
/// # use extab_runtime::{Entry, Table, Unwind, unwind};
/// struct Frame {
///     handlers: Table<'static>,
///     stack: Vec<u32>,
///     next: u32,
/// }
///
/// impl Unwind for Frame {
///     type Exception = u32;
///
///     fn lookup(&self, offset: u32) -> Option<Entry> { self.handlers.lookup(offset) }
///     fn stack_depth(&self) -> usize { self.stack.len() }
///     fn truncate_stack(&mut self, depth: usize) { self.stack.truncate(depth) }
///     fn push_offset(&mut self, offset: u32) { self.stack.push(offset) }
///     fn push_exception(&mut self, exception: u32) { self.stack.push(exception) }
///     fn jump(&mut self, target: u32) { self.next = target }
/// }
///
/// let handlers = Table::from_bytes(&[132, 28, 38, 2])?; // 4..32 => 38 [1]
/// let mut frame = Frame { handlers, stack: vec![1, 2, 3], next: 23 };
/// // The instruction at 22 raises the exception 99.
/// assert!(unwind(&mut frame, 22, 99).is_ok());
/// assert_eq!((frame.stack, frame.next), (vec![1, 99], 38));
/// # Ok::<(), extab_runtime::Error>(())
/// ```
///
/// Implement [`lookup`](Self::lookup) if each offset has one handler, as here. Implement
/// [`find_handler`](Self::find_handler) if the handler depends on the exception, as in the manual's
/// recipes. Both have defaults, so an implementation with neither compiles, but it catches nothing:
///
/// ```
/// # use extab_runtime::{Table, Unwind, UnwindError, unwind};
/// # struct Frame { handlers: Table<'static>, stack: Vec<u32>, next: u32 }
/// impl Unwind for Frame {
///     // As above, but with no `lookup`.
/// #   type Exception = u32;
/// #   fn stack_depth(&self) -> usize { self.stack.len() }
/// #   fn truncate_stack(&mut self, depth: usize) { self.stack.truncate(depth) }
/// #   fn push_offset(&mut self, offset: u32) { self.stack.push(offset) }
/// #   fn push_exception(&mut self, exception: u32) { self.stack.push(exception) }
/// #   fn jump(&mut self, target: u32) { self.next = target }
/// }
///
/// # let handlers = Table::from_bytes(&[132, 28, 38, 2])?;
/// # let mut frame = Frame { handlers, stack: vec![1, 2, 3], next: 23 };
/// assert!(frame.handlers.lookup(22).is_some());
/// assert_eq!(unwind(&mut frame, 22, 99), Err(UnwindError::Uncaught(99)));
/// # Ok::<(), extab_runtime::Error>(())
/// ```
///
/// If your interpreter recurses on the native stack, implement this trait for one frame and leave
/// out `pop_frame`. Return an uncaught exception to the calling frame, which calls `unwind` again
/// with the offset of its call instruction.
///
/// The methods that push cannot report a failure, so reserve a frame's stack when you enter the
/// frame. Take the size from [`Table::verify_in`](crate::Table::verify_in), or check the table
/// against your size with `#![stack_size]` or [`Table::check_bounds`](crate::Table::check_bounds).
pub trait Unwind {
    /// The value that is raised. extab only moves it, and never copies or drops it.
    type Exception;

    /// Looks up `offset` in the frame's [`Table`](crate::Table) or index. The default finds
    /// nothing.
    fn lookup(&self, offset: u32) -> Option<Entry> {
        let _ = offset;
        None
    }

    /// Picks the frame's handler for `exception`. The default calls `self.lookup(offset)`.
    ///
    /// [`unwind`] calls this once for each frame, including the one that catches. So this is the place
    /// to match classes, to refuse a trap that nothing may catch, and to add a line to a traceback.
    /// [`reraise`] calls it a second time for the same frame, with the offset of the re-raise. To keep
    /// that call out of a traceback, set a flag of your own before you call `reraise`.
    #[inline]
    fn find_handler(&mut self, offset: u32, exception: &mut Self::Exception) -> Option<Entry> {
        let _ = exception;
        self.lookup(offset)
    }

    /// How many values the frame has on the stack. On a shared stack, count from the frame's base.
    fn stack_depth(&self) -> usize;

    /// Drops all but the frame's lowest `depth` values. The frame has at least that many.
    ///
    /// If closures capture stack slots, first close every upvalue that points at a dropped slot.
    /// Otherwise a closure will read the exception, or whatever else takes that slot next.
    fn truncate_stack(&mut self, depth: usize);

    /// For a [`lasti`](Entry::lasti) handler, pushes the offset of the frame's raise or call.
    fn push_offset(&mut self, offset: u32);

    /// Pushes the exception on top of the stack. If your handlers
    /// [receive](crate::Step::receives) several values, or none, push that many instead.
    fn push_exception(&mut self, exception: Self::Exception);

    /// Makes `target` the frame's next instruction.
    fn jump(&mut self, target: u32);

    /// Drops the frame, which was at `offset`, and its values. The frame that catches is not
    /// dropped, so a traceback built here leaves that frame out. If closures capture stack slots,
    /// first close the frame's upvalues, as a return does.
    ///
    /// Return the offset of the caller's *call instruction*. The return address will not do, since
    /// it may lie past the caller's `try`. Return `None` if the caller is the host, as the default
    /// does.
    fn pop_frame(&mut self, offset: u32, exception: &mut Self::Exception) -> Option<u32> {
        let _ = (offset, exception);
        None
    }
}

/// Why no handler took an exception. Each variant gives the exception back.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum UnwindError<E> {
    /// No frame had a handler. [`pop_frame`](Unwind::pop_frame) was called for each, even the last.
    Uncaught(E),
    /// The table and the code disagree: the handler keeps more values than its frame has. That
    /// frame is now the current one, and is untouched.
    #[non_exhaustive]
    StackTooShallow {
        /// What was raised.
        exception: E,
        /// The offset that was looked up, or the `origin` that was given to [`enter_handler`].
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

/// The same message for `core::write` and `defmt::write`.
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
#[cfg_attr(extab_docs, doc(cfg(feature = "defmt")))]
impl<E> defmt::Format for UnwindError<E> {
    fn format(&self, f: defmt::Formatter<'_>) {
        describe!(self, defmt::write, f);
    }
}

impl<E: fmt::Debug> core::error::Error for UnwindError<E> {}

/// Carries `exception`, raised by the current frame's instruction at `offset`, to its handler.
///
/// It drops frames until it finds one with a handler. It truncates that frame's stack to the
/// entry's `depth`, pushes the offset if the entry has `lasti`, pushes the exception, and jumps to
/// `target`. Then it returns the entry, and your dispatch loop continues. It never allocates,
/// recurses or panics.
///
/// # Errors
///
/// Fails if no frame has a handler, or if the handler keeps more values than its frame has.
#[inline]
pub fn unwind<V: Unwind + ?Sized>(
    vm: &mut V,
    offset: u32,
    exception: V::Exception,
) -> Result<Entry, UnwindError<V::Exception>> {
    reraise(vm, offset, offset, exception)
}

/// Like [`unwind`], but for a [`lasti`](Entry::lasti) handler that raises its exception again.
///
/// `offset` is the instruction that raises again, and decides which handler comes next. `origin` is the
/// offset that was pushed for the current handler, which you take from your stack.
/// [`push_offset`](Unwind::push_offset) and [`pop_frame`](Unwind::pop_frame) get `origin` as this
/// frame's position, as after CPython's `RERAISE`. So the original position survives any number of
/// `finally` handlers.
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

/// Enters a handler as [`unwind`] does, for a VM that has found the entry in a loop of its own.
///
/// It truncates the current frame's stack to the entry's `depth`, pushes `origin` if the entry has
/// `lasti`, pushes the exception, and jumps to `target`. `origin` is the offset that raised.
///
/// # Errors
///
/// Fails with [`UnwindError::StackTooShallow`], before it changes the frame.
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
