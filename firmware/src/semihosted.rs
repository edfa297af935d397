//! Ending a program under QEMU.

use core::panic::PanicInfo;

use cortex_m_semihosting::{debug, heprintln};

pub fn exit(status: debug::ExitStatus) -> ! {
    loop {
        debug::exit(status);
    }
}

#[panic_handler]
fn panic(info: &PanicInfo) -> ! {
    heprintln!("{}", info);
    exit(debug::EXIT_FAILURE)
}
