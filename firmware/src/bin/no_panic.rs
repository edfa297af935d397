//! Links only if no path from these calls reaches a panic.

#![no_std]
#![no_main]

#[path = "../opaque.rs"]
mod opaque;

use core::hint::black_box;

use extab::{CatchTable, Index, Table, enter_handler, reraise, unwind};
use opaque::{AnyVm, any};

#[cortex_m_rt::entry]
fn main() -> ! {
    loop {
        call_everything();
    }
}

fn call_everything() {
    let (table, index) = (Table::from_trusted_bytes(any()), any::<Index>());
    black_box(&Table::from_bytes(any()));
    black_box(&table.check_bounds(any(), any()));
    black_box(table.lookup(any()));
    table.entries().for_each(|entry| _ = black_box(entry));
    black_box(index.lookup(any()));
    black_box(&unwind(&mut AnyVm(|offset| table.lookup(offset)), any(), any()));
    black_box(&reraise(&mut AnyVm(|offset| index.lookup(offset)), any(), any(), any()));
    black_box(&table.verify_in(any()));
    let catches = any::<CatchTable<u16>>();
    black_box(&catches.check_bounds(any(), any()));
    for clause in catches.covering(any()) {
        black_box(&enter_handler(&mut AnyVm(|_| None), clause.entry, any(), any()));
    }
    if cfg!(feature = "planted-panic") {
        black_box(table.as_bytes()[any::<usize>()]);
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    unsafe extern "C" {
        safe fn a_panic_is_reachable() -> !;
    }
    a_panic_is_reachable()
}
