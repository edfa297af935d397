//! The `embedded_vm` example, from its own source, with no allocator.

#![no_std]
#![no_main]

#[path = "../semihosted.rs"]
mod semihosted;
#[path = "../../../examples/embedded_vm/vm/mod.rs"]
mod vm;

use cortex_m_semihosting::{debug, hprintln};

#[cortex_m_rt::entry]
fn main() -> ! {
    vm::demonstrate(&mut |line| hprintln!("{}", line));
    semihosted::exit(debug::EXIT_SUCCESS)
}
