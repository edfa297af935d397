//! Why a macro refuses the code that it is to verify, and the message for it.

use crate::error::code::{CodeError, Position};
use crate::error::messages::Wording;
use crate::error::text::Arg::Str;
use crate::error::text::{Text, count, int, say, values};

#[derive(Clone, Copy)]
pub(crate) enum MacroCause {
    Code(CodeError),
    Overrun { at: u32, len: u32, code_len: u32 },
    Splice { at: u32, len: u32, end: u32 },
    NoCaseFunction { at: u32 },
    NotACase { at: u32, case: u32 },
    NoRoom { at: u32, room: usize },
    TooDeep { at: u32, depth: u32, stack_size: u32 },
    MisplacedFunction { at: u32, position: Position },
    FallsIntoFunction { at: u32, function: u32 },
    Unreachable { at: u32 },
}

impl MacroCause {
    /// An offset in the instruction or the splice at fault.
    pub(crate) const fn offset(self) -> u32 {
        match self {
            Self::Code(error) => error.offset,
            Self::Splice { end, .. } => end - 1,
            Self::Overrun { at, .. }
            | Self::NoCaseFunction { at }
            | Self::NotACase { at, .. }
            | Self::NoRoom { at, .. }
            | Self::TooDeep { at, .. }
            | Self::MisplacedFunction { at, .. }
            | Self::FallsIntoFunction { at, .. }
            | Self::Unreachable { at } => at,
        }
    }

    pub(crate) const fn message(self, wording: Wording) -> Text {
        let mut text = Text::new();
        match self {
            Self::Code(error) => text.code_error(&error, wording),
            Self::Overrun { at, len, code_len } => say!(
                text,
                "the instruction at {} has length {}, but the code ends at {}\n  \
                 help: usual causes: missing operands, a wrong length in a step",
                wording.offset(at),
                wording.length(len),
                wording.offset(code_len),
            ),
            Self::Splice { at, len, end } => say!(
                text,
                "this splice ends at {}, inside the instruction at {}, whose step has length {}\n  \
                 help: usual causes: missing operands, a wrong length in a step",
                wording.offset(end),
                wording.offset(at),
                wording.length(len),
            ),
            Self::NoCaseFunction { at } => say!(
                text,
                "the step at {} has a `switch`, but no function gives its targets\n  \
                 help: write `const fn case(code, at: u32, index: u32) -> Step`, and name it as in {}",
                wording.offset(at),
                Str(if wording.is_program() {
                    "#![case = case]"
                } else {
                    "#![verify(CODE, step, case)]"
                }),
            ),
            Self::NotACase { at, case } => say!(
                text,
                "case {} of the instruction at {} is not a `Step::case`\n  \
                 help: return a `Step::case` for each index below the count of the `switch`",
                int(case),
                wording.offset(at),
            ),
            Self::NoRoom { room, .. } => say!(
                text,
                "the code has more steps than the {} that an array can hold on this target\n  \
                 help: verify the code in a test on the host",
                count(room),
            ),
            Self::TooDeep { at, depth, stack_size } => say!(
                text,
                "the instruction at {} starts with {}, but stack_size is {}\n  \
                 help: usual causes: a stack that is too small, values that are never popped, a wrong step",
                wording.offset(at),
                values(depth),
                int(stack_size),
            ),
            Self::MisplacedFunction { at, position } => {
                say!(text, "the `fn` at {} is ", wording.offset(at));
                text.position(position, wording);
                text.push_str(
                    "\n  help: usual causes: a `fn` with no code, missing operands, a wrong length in \
                     a step",
                );
            }
            Self::FallsIntoFunction { at, function } => say!(
                text,
                "the instruction at {} falls into the function at {}\n  \
                 help: usual causes: no return before the `fn`, a step that lacks `stop`",
                wording.offset(at),
                wording.offset(function),
            ),
            Self::Unreachable { at } => say!(
                text,
                "the instruction at {} is unreachable\n  \
                 help: usual causes: a function whose label lacks `fn`, a missing or wrong jump, code \
                 that is left over",
                wording.offset(at),
            ),
        }
        text
    }
}
