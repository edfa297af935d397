//! The messages for calls to a `Builder` that describe no table.

use crate::error::cause::{BuilderCause, LastCall};
use crate::error::text::{Arg, int};

messages!(
    pub(super) fn builder_cause(&mut self, cause: BuilderCause) {
        match cause {
            BuilderCause::Foreign => say!(self, "it was declared in another `Builder`"),
            BuilderCause::NotEntered { offset } => {
                say!(self, "it is left at offset {}, but is not entered", int(offset));
            }
            BuilderCause::NotInnermost { offset, other_entered } => say!(
                self,
                "it is left at offset {}, but the other handler, entered after it at offset {}, is \
                 still open; leave the other first, or enter the two in the opposite order",
                int(offset),
                int(other_entered),
            ),
            BuilderCause::Backwards { offset, reached } => say!(
                self,
                "offset {} is before {}, which the code has already reached; enter and leave \
                 handlers in the order of the code, and call `truncate` to back up",
                int(offset),
                int(reached),
            ),
            BuilderCause::BoundTwice { target, bound } => say!(
                self,
                "it cannot be bound to {}, because it is already bound to {}",
                int(target),
                int(bound),
            ),
            BuilderCause::Unbound { call, .. } => {
                say!(self, "it has no target; call `bind` before `{}`", call.name());
            }
            BuilderCause::Inferred => say!(
                self,
                "its depth is inferred, which takes the code's steps; call `Flow::from_builder` in \
                 place of `finish`",
            ),
            BuilderCause::LeftOpen { entered, call } => say!(
                self,
                "it was entered at offset {} and never left; call `leave` before `{}`",
                int(entered),
                call.name(),
            ),
        }
    }
);

impl LastCall {
    const fn name(self) -> Arg {
        Arg::Str(match self {
            Self::Finish => "finish",
            Self::FromBuilder => "Flow::from_builder",
        })
    }
}
