//! What the two kinds of VM have in common.

use std::io;

use crate::cases::case::Case;
use crate::report::failure::Failure;
use crate::report::outcome::Outcome;

/// Runs a program. An error is the fault of the machine or of the command line, and not of the VM.
pub type Vm<'a, 'b> = &'a mut (dyn FnMut(&Case) -> io::Result<Outcome> + 'b);

/// Runs the case, and returns `None` if it runs correctly.
pub fn failure_of(case: &Case, vm: Vm) -> io::Result<Option<Failure>> {
    Ok(Failure::of(case, vm(case)?))
}
