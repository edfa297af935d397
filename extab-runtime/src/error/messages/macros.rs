//! The messages for what only the macros find wrong with code. Each is a headline and a line of help.

use crate::error::code::MacroCause;
use crate::error::messages::Wording;
use crate::error::text::Arg::Str;
use crate::error::text::{Text, count, int, say, values};

impl Text {
    pub(super) const fn macro_cause(&mut self, cause: MacroCause, offset: u32, wording: Wording) {
        let at = wording.offset(offset);
        match cause {
            MacroCause::Overrun { len, code_len } => say!(
                self,
                "the instruction at {} has length {}, but the code ends at {}\n  \
                 help: usual causes: missing operands, a wrong length in a step",
                at,
                int(len),
                wording.offset(code_len),
            ),
            MacroCause::Splice { instruction, len } => say!(
                self,
                "this splice ends at {}, inside the instruction at {}, whose step has length {}\n  \
                 help: usual causes: missing operands, a wrong length in a step",
                wording.offset(offset + 1),
                wording.offset(instruction),
                int(len),
            ),
            MacroCause::NoCaseFunction => say!(
                self,
                "the step at {} has a `switch`, but no function gives its targets\n  \
                 help: write `const fn case(code, at: u32, index: u32) -> Step`, and name it as in {}",
                at,
                Str(if wording.is_program() {
                    "#![case = case]"
                } else {
                    "#![verify(CODE, step, case)]"
                }),
            ),
            MacroCause::NotACase { case } => say!(
                self,
                "case {} of the instruction at {} is not a `Step::case`\n  \
                 help: return a `Step::case` for each index below the count of the `switch`",
                int(case),
                at,
            ),
            MacroCause::NoRoom { room } => say!(
                self,
                "the code has more steps than the {} that an array can hold on this target\n  \
                 help: verify the code in a test on the host",
                count(room),
            ),
            MacroCause::TooDeep { depth, stack_size } => say!(
                self,
                "the instruction at {} starts with {}, but stack_size is {}\n  \
                 help: usual causes: a stack that is too small, values that are never popped, a wrong step",
                at,
                values(depth),
                int(stack_size),
            ),
            MacroCause::MisplacedFunction(position) => {
                say!(self, "the `fn` at {} is ", at);
                self.position(position, wording);
                self.push_str(
                    "\n  help: usual causes: a `fn` with no code, missing operands, a wrong length in \
                     a step",
                );
            }
            MacroCause::FallsIntoFunction(function) => say!(
                self,
                "the instruction at {} falls into the function at {}\n  \
                 help: usual causes: no return before the `fn`, a step that lacks `stop`",
                at,
                wording.offset(function),
            ),
            MacroCause::Unreachable => say!(
                self,
                "the instruction at {} is unreachable\n  \
                 help: usual causes: a function whose label lacks `fn`, a missing or wrong jump, code \
                 that is left over",
                at,
            ),
        }
    }
}
