//! A whole program that uses the one feature named in `WEIGH` at compile time.

#![no_std]
#![no_main]

#[path = "../opaque.rs"]
mod opaque;

use core::fmt::{self, Write};
use core::hint::black_box;

use extab::{CatchTable, Overlap, Program, Step, Table};
use extab::{assemble, catch_table, exception_table, index, unwind};
use opaque::{AnyVm, any};

static HANDLERS: Table = exception_table! { 4..32 => 38, 38..40 => 48 [1] lasti };

static CATCHES: CatchTable<u8> = catch_table! { 4..32 => 38 for 1, 4..32 => 48 for 2 };

const fn step(_: &[u8], _: u32) -> Step {
    Step::new(2, 0, 0).stop()
}

assemble! {
    #![step = step]
    static PROGRAM: Program<u8> = { try { ..[1, 2] } => CATCH, CATCH: 3, 4 };
}
static BY_HAND: (&[u8], Table) = (&[1, 2, 3, 4], exception_table! { 0..2 => 2 });

/// The table is hidden from the optimiser, so no code is cut down to fit it.
#[unsafe(no_mangle)]
extern "C" fn reset() -> ! {
    let table = || black_box(HANDLERS);
    match option_env!("WEIGH").unwrap_or("nothing") {
        "nothing" => {}
        "lookup" => keep(table().lookup(any())),
        "lookup and unwind" => keep(unwind(&mut AnyVm(|at| table().lookup(at)), any(), any())),
        "Index::lookup" => keep(black_box(index!(HANDLERS)).lookup(any())),
        "entries" => table().entries().for_each(keep),
        "from_bytes" => keep(Table::from_bytes(any())),
        "check_bounds" => keep(table().check_bounds(any(), any())),
        "from_entries_in" => keep(Table::from_entries_in(any(), any())),
        "from_regions_in" => {
            keep(Table::from_regions_in(any(), black_box(Overlap::First), any(), any()));
        }
        "from_bytes and Display for Error" => {
            keep(Table::from_bytes(any()).map_err(|error| write!(Sink, "{error}")));
        }
        #[cfg(feature = "defmt")]
        "from_bytes and defmt for Error" => {
            keep(Table::from_bytes(any()).map_err(|error| defmt::println!("{}", error)));
        }
        #[cfg(feature = "defmt")]
        "defmt alone" => defmt::println!("{}", any::<u32>()),
        "verify_in" => keep(table().verify_in(any())),
        "covering" => black_box(CATCHES).covering(any()).for_each(keep),
        "code from assemble!" => keep((PROGRAM.code(), PROGRAM.handlers())),
        "the same by hand" => keep((BY_HAND.0, BY_HAND.1)),
        _ => unknown_feature(),
    }
    halt()
}

fn keep<T>(value: T) {
    black_box(&value);
}

struct Sink;

impl Write for Sink {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        keep(text);
        Ok(())
    }
}

#[cfg(feature = "defmt")]
#[defmt::global_logger]
struct Logger;

// SAFETY: it keeps no state.
#[cfg(feature = "defmt")]
unsafe impl defmt::Logger for Logger {
    fn acquire() {}
    unsafe fn flush() {}
    unsafe fn release() {}
    unsafe fn write(bytes: &[u8]) {
        keep(bytes);
    }
}

unsafe extern "C" {
    /// Not defined, so that a mistyped name fails to link.
    safe fn unknown_feature();
}

fn halt() -> ! {
    loop {
        core::hint::spin_loop();
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    halt()
}
