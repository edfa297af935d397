//! The words for calls to a `Builder` that describe no table.

use crate::error::cause::Misuse;
use crate::error::text::int;

words!(
    pub(super) fn misuse(&mut self, misuse: Misuse) {
        match misuse {
            Misuse::Foreign => say!(self, "it was declared in another `Builder`"),
            Misuse::NotEntered { offset } => {
                say!(self, "it is left at offset {}, but is not entered", int(offset));
            }
            Misuse::NotInnermost { offset } => say!(
                self,
                "it is left at offset {}, but a handler entered after it is still open; leave \
                 the inner one first",
                int(offset),
            ),
            Misuse::Backwards { offset, reached } => say!(
                self,
                "offset {} is before {}, which the code has already reached; enter and leave \
                 handlers in the order of the code, and call `truncate` to back up",
                int(offset),
                int(reached),
            ),
            Misuse::BoundTwice { target, bound } => say!(
                self,
                "it cannot be bound to {}, because it is already bound to {}",
                int(target),
                int(bound),
            ),
            Misuse::Unbound => say!(self, "it has no target; call `bind` before `finish`"),
            Misuse::LeftOpen { entered } => say!(
                self,
                "it was entered at offset {} and never left; call `leave` before `finish`",
                int(entered),
            ),
        }
    }
);
