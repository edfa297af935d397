//! The VM itself. It is `no_std`, so it runs both on the host and on a microcontroller.

pub mod bytecode;
mod machine;
pub mod program;
pub mod received;
mod unwinding;

use core::fmt::Arguments;

use extab::{Table, UnwindError};
use machine::Machine;
use program::{ENTRY_POINTS, PROGRAM};
use received::Refusal;

/// `1 / 0` in a `try` whose handler returns the fault, as a radio might deliver it.
const RECEIVED_CODE: [u8; 7] = [1, 1, 1, 0, 2, 6, 6];
const RECEIVED_TABLES: [(&str, [u8; 4]); 2] =
    [("Received", [0x80, 5, 6, 0]), ("Received with a bit flipped", [0x80, 5, 6, 2])];

/// Runs each of the program's entry points and the received code, and tells `log` what happens, a
/// line at a time.
pub fn demonstrate(log: &mut dyn FnMut(Arguments)) {
    for (title, entry_point) in ENTRY_POINTS {
        log(format_args!("\n{title}:"));
        run(PROGRAM.code(), PROGRAM.handlers(), entry_point, log);
    }
    for (title, table) in &RECEIVED_TABLES {
        log(format_args!("\n{title}:"));
        // This instruction set has no switch, and so no cases.
        match received::admit(&RECEIVED_CODE, table, bytecode::step, |_, _, _| None) {
            Ok(table) => run(&RECEIVED_CODE, table, 0, log),
            Err(Refusal::TooLong) => log(format_args!("  refused: too long")),
            Err(Refusal::CutShort(at)) => log(format_args!("  refused: cut short at {at}")),
            Err(Refusal::Invalid(error)) => log(format_args!("  refused: {error}")),
            Err(Refusal::TooDeep(size)) => log(format_args!("  refused: needs a stack of {size}")),
        }
    }
}

/// Runs `code` from `entry_point`, and logs how it ends.
pub fn run(code: &[u8], handlers: Table, entry_point: u32, log: &mut dyn FnMut(Arguments)) {
    match Machine::new(code, handlers, log).run(entry_point) {
        Ok(value) => log(format_args!("  returned {value}")),
        Err(UnwindError::Uncaught(fault)) => log(format_args!("  uncaught {fault:?}")),
        Err(error) => log(format_args!("  bad table: {error}")),
    }
}
