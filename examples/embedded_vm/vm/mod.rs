//! The part that runs anywhere.

mod bytecode;
mod machine;
pub mod program;
mod unwinding;

use core::fmt::Arguments;

use machine::Machine;

/// Runs each of the program's entry points, and tells `log` what happens, a line at a time.
pub fn demonstrate(log: &mut dyn FnMut(Arguments)) {
    for (title, entry_point) in program::ENTRY_POINTS {
        log(format_args!("\n{title}:"));
        match Machine::new(program::CODE, program::HANDLERS, log).run(entry_point) {
            Ok(value) => log(format_args!("  returned {value}")),
            Err(extab::UnwindError::Uncaught(fault)) => log(format_args!("  uncaught {fault:?}")),
            Err(error) => log(format_args!("  bad table: {error}")),
        }
    }
}
