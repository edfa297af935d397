//! Three ways to handle a division by zero. No instruction enters or leaves a `try`.

use extab::{Table, exception_table};

use super::bytecode::Op::{self, *};
use super::bytecode::assemble;
use super::machine::FRAME_SLOTS;

pub const ENTRY_POINTS: [(&str, u32); 3] = [
    ("Caught in the same frame", LOCAL),
    ("Caught by a caller", CALLER),
    ("Cleaned up and raised again", VALVE),
];

assemble! {
    LOCAL:         [Push(7)]
    LOCAL_TRY:     [Push(5), Push(1), Push(0), Divide]
    LOCAL_END:     [Return]
    LOCAL_CATCH:   [Show("caught fault"), Return]

    CALLER:        [Push(8)]
    CALLER_TRY:    [Call(CALLEE)]
    CALLER_END:    [Return]
    CALLER_CATCH:  [Show("caught fault"), Return]
    CALLEE:        [Push(1), Push(0), Divide, Return]

    VALVE:         [Say("valve opened")]
    VALVE_TRY:     [Push(1), Push(0), Divide]
    VALVE_END:     [Say("valve closed"), Return]
    VALVE_CLEANUP: [Say("valve closed by the cleanup"), Reraise]
}

pub static HANDLERS: Table = exception_table! {
    #![code_len = CODE.len()]
    #![stack_size = FRAME_SLOTS]
    #![cfg_attr(target_os = "none", unsafe(link_section = ".extab"))]
    LOCAL_TRY..LOCAL_END => LOCAL_CATCH [1],
    CALLER_TRY..CALLER_END => CALLER_CATCH [1],
    VALVE_TRY..VALVE_END => VALVE_CLEANUP [0] lasti,
};
