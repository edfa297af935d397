//! Prints entries and errors twice: through `defmt` to stdout, and through `Display` to stderr.

#![no_std]
#![no_main]

#[path = "../semihosted.rs"]
mod semihosted;

use core::fmt::Display;

use cortex_m_semihosting::{debug, heprintln};
use defmt_semihosting as _;
use extab::{Entry, Overlap, Scratch, Step, Table, UnwindError};

fn print(value: impl Display + defmt::Format) {
    defmt::println!("{}", value);
    heprintln!("{}", value);
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let entry = Entry { start: 0, end: 2, target: 2, depth: 1, lasti: true };
    let table = Table::from_trusted_bytes(&[0x80, 2, 2, 3]);
    let (nop, halt) = (Step::new(1, 0, 0), Step::new(1, 0, 0).stop());
    let regions = [entry, Entry { target: 9, ..entry }];
    print(entry);
    print(Entry { lasti: false, ..entry });
    print(UnwindError::Uncaught(()));
    for error in [
        Table::from_bytes(&[0x80, 1]).err(),
        Table::from_bytes(&[0x80, 0x81]).err(),
        Table::from_bytes(&[0x80, 4, 9, 0, 0x82, 4, 9, 0]).err(),
        table.check_bounds(9, 2).err(),
        Table::from_regions_in(&regions, Overlap::First, &mut [Scratch::new(); 2], &mut []).err(),
        table.verify_in(&mut [nop, nop, halt]).err(),
        table.verify_in(&mut [Step::new(3, 0, 0).stop()]).err(),
        table.verify_in(&mut [nop.never_raises(), Step::new(1, 0, 1).never_raises(), halt]).err(),
        table.verify_in(&mut [Step::new(1, 1, 0), nop, halt]).err(),
        Table::from_trusted_bytes(&[0x80, 3, 1, 0])
            .verify_in(&mut [halt, nop.never_raises(), nop.always_raises()])
            .err(),
    ] {
        print(error.unwrap());
    }
    semihosted::exit(debug::EXIT_SUCCESS)
}
