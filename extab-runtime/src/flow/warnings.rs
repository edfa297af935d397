//! Code that verifies, but is most likely a bug in its compiler.

use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::blocks::Entered;
use super::marks::Mark;
use super::{Flow, Source};
use crate::error::Error;
use crate::error::messages::debug_message;
use crate::verify::step::{BRANCHES, CASE, HANDLER, NEVER_RAISES, REACHED, STOPS};

/// Something that verifies, but is most likely a bug in the compiler. [`Flow::warnings`] finds these.
///
/// It prints as an [`Error`] does: `{}` gives a headline, and `{:#}` adds notes and a line of help.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct FlowWarning {
    kind: FlowWarningKind,
    offset: u32,
    /// The other offsets that the message names, for the kinds that have them.
    entered: u32,
    handler: u32,
    target: u32,
}

/// The kind of a [`FlowWarning`]. If one kind is normal in your VM, filter it out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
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
    /// first entered. That handler is left out of the table.
    DeadTry,
}

use FlowWarningKind::{DeadTry, FallsIntoHandler, JumpLeavesBlockOpen, ReturnLeavesBlockOpen};

impl Flow {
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
        let mut try_starts = self.try_starts().into_iter().peekable();
        let (mut warnings, mut offset) = (Vec::new(), 0);
        for (index, step) in self.steps.iter().enumerate().filter(|(_, it)| it.flags & CASE == 0) {
            // Code that verifies does not fall off its end, so a step that falls through has a next.
            let next = index + 1 + step.cases.get() as usize;
            let here = |kind, handler| FlowWarning { kind, offset, entered: 0, handler, target: 0 };
            if step.marks & REACHED != 0 {
                if step.flags & STOPS == 0 && self.steps[next].marks & HANDLER != 0 {
                    warnings.push(here(FallsIntoHandler, step.end));
                }
                warnings.extend(self.block_left_open(index..next, offset));
            } else {
                while try_starts.next_if(|start| *start < offset).is_some() {}
                warnings.extend(try_starts.next_if_eq(&offset).map(|_| here(DeadTry, 0)));
            }
            offset = step.end;
        }
        Ok(warnings)
    }

    /// `steps` are those of the instruction at `offset` and of its cases.
    fn block_left_open(&self, steps: Range<usize>, offset: u32) -> Option<FlowWarning> {
        let Source::Blocks(blocks) = &self.found.source else { return None };
        let &Entered { offset: entered, target: handler, .. } = blocks.open_after(steps.start)?;
        let is_return = !self.steps[steps.start].flags & (STOPS | NEVER_RAISES) == 0;
        let branches = self.steps[steps].iter().filter(|step| step.flags & BRANCHES != 0);
        let (kind, target) = match branches.map(|branch| branch.target).max() {
            None if is_return => (ReturnLeavesBlockOpen, 0),
            Some(target) if entered < offset && offset < handler && handler <= target => {
                (JumpLeavesBlockOpen, target)
            }
            _ => return None,
        };
        Some(FlowWarning { kind, offset, entered, handler, target })
    }

    /// The offsets from which handlers take their depths, in the order of the code.
    fn try_starts(&self) -> Vec<u32> {
        let mut starts = match &self.found.source {
            Source::Entries => Vec::new(),
            Source::Builder { inferred_at } => inferred_at.iter().flatten().copied().collect(),
            Source::Blocks(blocks) => blocks.entered.iter().map(|block| block.offset).collect(),
        };
        starts.sort_unstable();
        starts
    }
}

impl FlowWarning {
    /// Returns the kind of the warning.
    #[must_use]
    pub fn kind(&self) -> FlowWarningKind {
        self.kind
    }

    /// Returns the offset of the instruction that the warning is about.
    #[must_use]
    pub fn offset(&self) -> u32 {
        self.offset
    }

    /// The other instructions that the message names.
    pub(super) fn marks(&self) -> Vec<(u32, Mark)> {
        let (entered, handler) = ((self.entered, Mark::Enters), (self.handler, Mark::Handler));
        match self.kind {
            FallsIntoHandler => vec![handler],
            JumpLeavesBlockOpen => vec![entered, handler, (self.target, Mark::Target)],
            ReturnLeavesBlockOpen => vec![entered],
            DeadTry => vec![],
        }
    }
}

impl fmt::Display for FlowWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { kind, offset, entered, handler, target } = *self;
        let subject = if kind == DeadTry { "`try`" } else { "instruction" };
        write!(f, "the {subject} at {offset} ")?;
        let causes = match kind {
            FallsIntoHandler => {
                write!(f, "falls into the handler at {handler}")?;
                "no jump over the `catch`, a handler that is bound too early"
            }
            JumpLeavesBlockOpen => {
                write!(f, "jumps out of the block entered at {entered}, which stays open")?;
                if f.alternate() {
                    write!(
                        f,
                        "\n  note: it branches to {target}, and the handler is at {handler}"
                    )?;
                }
                "a `break` that does not leave its block, no `Leave` at the end of the `try`"
            }
            ReturnLeavesBlockOpen => {
                write!(f, "returns with the block entered at {entered} still open")?;
                "a `return` or `break` that does not leave its block, no `Leave` at the end of the `try`"
            }
            DeadTry => {
                f.write_str("is unreachable, so its handler is dropped")?;
                "a function with no `entry_point`, a wrong jump, dead source code, a dead copy of a `finally`"
            }
        };
        if f.alternate() { write!(f, "\n  help: usual causes: {causes}") } else { Ok(()) }
    }
}

impl fmt::Debug for FlowWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug_message(f, "FlowWarning", &self.kind, self)
    }
}
