//! The `note:` lines of an error about code. Each states a fact about the program.

use crate::entry::{Entry, stack_depth_at_handler};
#[cfg(feature = "alloc")]
use crate::error::code::OpenBlocks;
use crate::error::code::{CodeCause, CodeError, Origin, Path};
use crate::error::messages::Wording;
use crate::error::text::Arg::{Str, Values};
use crate::error::text::{Text, int, say, values};

impl Text {
    pub(super) const fn notes(&mut self, error: &CodeError, wording: Wording) {
        match &error.cause {
            CodeCause::Disagreement(first, second) => {
                self.origin(first, wording);
                self.origin(second, wording);
            }
            CodeCause::Underflow { path, .. } => self.origin(path, wording),
            CodeCause::PopsKeptValue { pops, path, row } => {
                let (depth, pops) = (values(path.depth), int(*pops));
                say!(self, "\n  note: it starts with {}, and its step pops {}", depth, pops);
                self.covered_by("it", row, wording);
                self.origin(path, wording);
            }
            CodeCause::NoDepth(row) => say!(
                self,
                "\n  note: the handler takes its depth from the instruction at {}, which is not reached",
                wording.offset(row.start),
            ),
            CodeCause::CatchesItself(row) => {
                self.covered_by("its first instruction may raise, and", row, wording);
                if row.target != error.offset {
                    self.leads_back(row, error.offset, wording);
                }
            }
            CodeCause::RaisesForEver(row) => {
                self.covered_by("it always raises, and", row, wording);
                self.leads_back(row, error.offset, wording);
            }
            #[cfg(feature = "alloc")]
            CodeCause::DifferentBlocks { paths: [first, second], only_in_lasti } => {
                self.open_blocks(first, wording);
                self.open_blocks(second, wording);
                if *only_in_lasti {
                    say!(
                        self,
                        "\n  note: those two have the same handler, and differ only in `lasti`"
                    );
                }
            }
            _ => {}
        }
    }

    /// Says which handler a path comes from, and what that handler starts with.
    const fn origin(&mut self, path: &Path, wording: Wording) {
        let Some(origin) = &path.origin else { return };
        let Origin { target, kept, lasti, receives } = *origin;
        let label = wording.origin_label(origin);
        say!(self, "\n  note: ");
        if let Some(from) = path.edge.source() {
            say!(self, "the path through {} comes from ", wording.notations()[0].offset(from));
            self.handler(target, label, wording);
            say!(self, "\n  note: that handler");
        } else {
            self.handler(target, label, wording);
        }
        let total = Values(stack_depth_at_handler(kept, lasti, receives));
        let offset = Str(if lasti { ", the offset for `lasti`," } else { "" });
        say!(self, " starts with {}: {} kept{} and ", total, int(kept), offset);
        match receives {
            1 => say!(self, "the exception"),
            _ => say!(self, "the {} that it `receives`", int(receives)),
        }
    }

    const fn covered_by(&mut self, subject: &'static str, row: &Entry, wording: Wording) {
        say!(self, "\n  note: {} is covered by ", Str(subject));
        self.row(row, wording);
    }

    const fn leads_back(&mut self, row: &Entry, offset: u32, wording: Wording) {
        say!(self, "\n  note: ");
        self.handler(row.target, wording.label(row.target), wording);
        say!(self, " leads back to {}", wording.offset(offset));
    }

    const fn handler(&mut self, target: u32, label: Option<&'static str>, wording: Wording) {
        match label {
            Some(label) => say!(self, "the handler `{}`", Str(label)),
            None => say!(self, "the handler at {}", wording.offset(target)),
        }
    }

    #[cfg(feature = "alloc")]
    const fn open_blocks(&mut self, open: &OpenBlocks, wording: Wording) {
        say!(self, "\n  note: ");
        self.edge(open.edge, wording);
        let (count, entered) = (int(open.count), int(open.entered));
        match open.count {
            0 => say!(self, ", no block is open"),
            1 => say!(self, ", the block entered at {} is open", entered),
            _ => say!(
                self,
                ", {} blocks are open, and the innermost was entered at {}",
                count,
                entered
            ),
        }
    }
}
