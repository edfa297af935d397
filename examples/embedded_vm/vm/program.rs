//! Three ways to handle a division by zero. No instruction enters or leaves a `try`.

use extab::{Program, assemble};

use super::bytecode::Message::{Caught, CleanedUp, Closed, Opened};
use super::bytecode::{DIVIDE, RERAISE, RETURN, call, push, say, show, step};
use super::machine::FRAME_SLOTS;

pub const ENTRY_POINTS: [(&str, u32); 3] = [
    ("Caught in the same frame", LOCAL),
    ("Caught by a caller", CALLER),
    ("Cleaned up and raised again", VALVE),
];

assemble! {
    #![step = step]
    #![stack_size = FRAME_SLOTS]
    #![cfg_attr(target_os = "none", unsafe(link_section = ".extab"))]
    pub static PROGRAM: Program<u8> = {
    pub fn LOCAL:
        ..push(7),
        try { ..push(5), ..push(1), ..push(0), DIVIDE } => REPORT,
        RETURN,
    REPORT:
        ..show(Caught), RETURN,

    pub fn CALLER:
        ..push(8),
        try { ..call(CALLEE) } => REPORT,
        RETURN,
    fn CALLEE:
        ..push(1), ..push(0), DIVIDE, RETURN,

    pub fn VALVE:
        ..say(Opened),
        try { ..push(1), ..push(0), DIVIDE } => CLEANUP lasti,
        ..say(Closed), RETURN,
    CLEANUP:
        ..say(CleanedUp), RERAISE,
    };
}
