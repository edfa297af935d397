//! Code that verifies, but is most likely a bug in its compiler.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;
use core::{fmt, iter};

use super::blocks::{Blocks, Entered};
use super::roles::Role;
use super::{Flow, Source};
use crate::error::messages::debug_message;
use crate::verify::step::Step;

/// Something that verifies, but is most likely a bug in the compiler. [`Flow::warnings`] finds these.
///
/// It prints as an [`Error`](crate::Error) does: `{}` gives a headline, and `{:#}` adds notes and a
/// line of help.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(extab_docs, doc(cfg(feature = "alloc")))]
pub struct FlowWarning {
    offset: u32,
    cause: WarningCause,
}

/// Each kind of warning, with the other offsets that its message names.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum WarningCause {
    FallsIntoHandler { handler: u32 },
    JumpLeavesBlockOpen { entered: u32, handler: u32, target: u32 },
    ReturnLeavesBlockOpen { entered: u32 },
    DeadTry,
    DeadTryWithLiveHandler { handler: u32 },
}

/// The offset from which a handler takes its depth, and the offset of that handler.
#[derive(Clone, Copy)]
struct Try {
    start: u32,
    handler: u32,
}

/// The kind of a [`FlowWarning`]. If one kind is normal in your VM, filter it out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[cfg_attr(extab_docs, doc(cfg(feature = "alloc")))]
pub enum FlowWarningKind {
    /// A reachable instruction falls through into the first instruction of a handler.
    FallsIntoHandler,
    /// A jump exits a `try` and does not close its block, as a miscompiled `break` does. This is found
    /// only if the jump lies between the `Enter` and the handler, and goes to the handler or past it.
    JumpLeavesBlockOpen,
    /// A return is reached with a block open. A return is a step with `stop`, `never_raises` and no
    /// branch.
    ReturnLeavesBlockOpen,
    /// An unreachable instruction enters a block, or is where a `Builder`'s inferred handler was
    /// first entered. That `try` gets no entry in the table, so its handler is dropped unless another
    /// `try` has the same one.
    DeadTry,
}

impl Flow {
    /// The code has verified.
    pub(super) fn find_warnings(&self) -> Vec<FlowWarning> {
        let mut tries = self.tries().into_iter().peekable();
        let mut warnings = Vec::new();
        let mut offset = 0;
        for (index, step) in self.steps.iter().enumerate().filter(|(_, it)| !it.is_case()) {
            // Code that verifies does not fall off its end, so a step that falls through has a next.
            let next = index + 1 + step.case_count();
            let mut warn = |cause| warnings.push(FlowWarning { offset, cause });
            if step.is_reached() {
                if step.falls_through() && self.steps[next].starts_handler() {
                    warn(WarningCause::FallsIntoHandler { handler: step.end });
                }
                if let Some(cause) = self.block_left_open(index..next, offset) {
                    warn(cause);
                }
            } else {
                while tries.next_if(|it| it.start < offset).is_some() {}
                let starting_here = iter::from_fn(|| tries.next_if(|it| it.start == offset));
                if let Some(cause) = self.dead_try(starting_here) {
                    warn(cause);
                }
            }
            offset = step.end;
        }
        warnings
    }

    /// `steps` are those of the instruction at `offset` and of its cases.
    fn block_left_open(&self, steps: Range<usize>, offset: u32) -> Option<WarningCause> {
        let Source::Blocks(blocks) = &self.found.source else { return None };
        let &Entered { offset: entered, target: handler, .. } = blocks.open_after(steps.start)?;
        if self.steps[steps.start].is_return() {
            return Some(WarningCause::ReturnLeavesBlockOpen { entered });
        }
        let target = self.steps[steps].iter().filter_map(Step::branch_target).max()?;
        let jumps_out = entered < offset && offset < handler && handler <= target;
        jumps_out.then_some(WarningCause::JumpLeavesBlockOpen { entered, handler, target })
    }

    /// The one warning for the `tries` that start at an unreachable instruction, if there are any.
    fn dead_try(&self, tries: impl Iterator<Item = Try>) -> Option<WarningCause> {
        let mut cause = None;
        for Try { handler, .. } in tries {
            if !self.step_at(handler).is_some_and(Step::starts_handler) {
                return Some(WarningCause::DeadTry);
            }
            cause.get_or_insert(WarningCause::DeadTryWithLiveHandler { handler });
        }
        cause
    }

    /// Each `try` whose handler's depth is inferred, in the order of the code.
    fn tries(&self) -> Vec<Try> {
        let mut tries: Vec<Try> = match &self.found.source {
            Source::Entries => Vec::new(),
            Source::Builder { inferred } => {
                let inferred = inferred.iter().flatten();
                inferred.map(|it| Try { start: it.entered, handler: it.target }).collect()
            }
            Source::Blocks(Blocks { entered, .. }) => {
                entered.iter().map(|it| Try { start: it.offset, handler: it.target }).collect()
            }
        };
        tries.sort_unstable_by_key(|it| (it.start, it.handler));
        tries
    }
}

impl FlowWarning {
    /// Returns the kind of the warning.
    #[must_use]
    pub fn kind(&self) -> FlowWarningKind {
        match self.cause {
            WarningCause::FallsIntoHandler { .. } => FlowWarningKind::FallsIntoHandler,
            WarningCause::JumpLeavesBlockOpen { .. } => FlowWarningKind::JumpLeavesBlockOpen,
            WarningCause::ReturnLeavesBlockOpen { .. } => FlowWarningKind::ReturnLeavesBlockOpen,
            WarningCause::DeadTry | WarningCause::DeadTryWithLiveHandler { .. } => {
                FlowWarningKind::DeadTry
            }
        }
    }

    /// Returns the offset of the instruction that the warning is about.
    #[must_use]
    pub fn offset(&self) -> u32 {
        self.offset
    }

    /// The other instructions that the message names.
    pub(super) fn roles(&self) -> Vec<(u32, Role)> {
        match self.cause {
            WarningCause::FallsIntoHandler { handler }
            | WarningCause::DeadTryWithLiveHandler { handler } => vec![(handler, Role::Handler)],
            WarningCause::JumpLeavesBlockOpen { entered, handler, target } => {
                vec![(entered, Role::Enters), (handler, Role::Handler), (target, Role::Target)]
            }
            WarningCause::ReturnLeavesBlockOpen { entered } => vec![(entered, Role::Enters)],
            WarningCause::DeadTry => vec![],
        }
    }
}

const CAUSES_OF_A_DEAD_TRY: &str =
    "a function with no `entry_point`, a wrong jump, dead source code, a dead copy of a `finally`";

impl fmt::Display for FlowWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let subject = if self.kind() == FlowWarningKind::DeadTry { "`try`" } else { "instruction" };
        write!(f, "the {subject} at {} ", self.offset)?;
        let causes = match self.cause {
            WarningCause::FallsIntoHandler { handler } => {
                write!(f, "falls into the handler at {handler}")?;
                "no jump over the `catch`, a handler that is bound too early"
            }
            WarningCause::JumpLeavesBlockOpen { entered, handler, target } => {
                write!(f, "jumps out of the block entered at {entered}, which stays open")?;
                if f.alternate() {
                    write!(
                        f,
                        "\n  note: it branches to {target}, and the handler is at {handler}"
                    )?;
                }
                "a `break` that does not leave its block, no `Leave` at the end of the `try`"
            }
            WarningCause::ReturnLeavesBlockOpen { entered } => {
                write!(f, "returns with the block entered at {entered} still open")?;
                "a `return` or `break` that does not leave its block, no `Leave` at the end of the `try`"
            }
            WarningCause::DeadTry => {
                f.write_str("is unreachable, so its handler is dropped")?;
                CAUSES_OF_A_DEAD_TRY
            }
            WarningCause::DeadTryWithLiveHandler { handler } => {
                write!(f, "is unreachable, but another `try` still uses its handler at {handler}")?;
                CAUSES_OF_A_DEAD_TRY
            }
        };
        if f.alternate() { write!(f, "\n  help: usual causes: {causes}") } else { Ok(()) }
    }
}

impl fmt::Debug for FlowWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug_message(f, "FlowWarning", &self.kind(), self)
    }
}
