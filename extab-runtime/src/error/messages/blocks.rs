//! The words for blocks that do not nest.

use crate::error::code::{BlockCause, Edge};
use crate::error::messages::Wording;
use crate::error::text::int;

messages!(
    /// A handler that begins by leaving a block may be what went wrong.
    pub(super) fn block_cause(
        &mut self,
        cause: BlockCause,
        offset: u32,
        leaving_handler: Option<u32>,
        wording: Wording,
    ) {
        match cause {
            BlockCause::OnCase => {
                say!(
                    self,
                    "a case of the instruction at {} has a `Block`; give it to the instruction",
                    int(offset)
                );
                return;
            }
            BlockCause::NotOpen { count, level } => {
                say!(self, "the instruction at {} has `Leave({})`, ", int(offset), int(count));
                say!(self, "but the number of open blocks is {}; ", int(level));
            }
            BlockCause::StillOpen { entered, with, without } => {
                say!(self, "the instruction at {} is reached ", int(offset));
                self.edge(with, wording);
                say!(self, " with the block entered at {} still open, but ", int(entered));
                self.edge(without, wording);
                say!(self, " without it; ");
            }
        }
        if let Some(handler) = leaving_handler {
            say!(
                self,
                "a raise pops its block, so if the handler at {} begins by popping its own, give \
                 that instruction no `Block`; otherwise ",
                int(handler),
            );
        }
        match cause {
            BlockCause::StillOpen { with: Edge::Branch(from), .. } => say!(
                self,
                "leave the block before the branch at {}, as a `break` or a `continue` out of a \
                 `try` must, unless the other way leaves it too soon",
                int(from),
            ),
            BlockCause::StillOpen { .. } => {
                say!(self, "leave the block on the first way, unless the other leaves it too soon");
            }
            _ => say!(self, "remove this or an earlier `Leave`"),
        }
    }
);
