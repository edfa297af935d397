//! Counts the instructions of a lookup, on QEMU's Cortex-M3.

#![no_std]
#![no_main]

#[path = "../semihosted.rs"]
mod semihosted;

use core::hint::black_box;

use cortex_m::peripheral::SYST;
use cortex_m::peripheral::syst::SystClkSource;
use cortex_m_semihosting::{debug, hprintln};
use extab::{Entry, Index, Table, index};

/// With `-icount shift=10` an instruction takes 1,024 ns, and SysTick runs at 25 MHz.
const TICKS_PER_TEN_INSTRUCTIONS: u32 = 256;
const SYSTICK_MAX: u32 = 0x00ff_ffff;

/// Each entry covers six offsets of eight.
const fn entry(i: u32) -> Entry {
    Entry { start: 8 * i, end: 8 * i + 6, target: 8 * i + 7, depth: i % 4, lasti: false }
}

const fn pack<const COUNT: usize>() -> ([u8; 8000], usize) {
    let (mut entries, mut i) = ([entry(0); COUNT], 0);
    while i < COUNT {
        entries[i] = entry(i as u32);
        i += 1;
    }
    let mut bytes = [0; 8000];
    let Ok(table) = Table::from_entries_in(&entries, &mut bytes) else { panic!() };
    let len = table.as_bytes().len();
    (bytes, len)
}

macro_rules! table_and_index {
    ($count:literal) => {{
        static PACKED: ([u8; 8000], usize) = pack::<$count>();
        static TABLE: Table = Table::from_trusted_bytes(PACKED.0.split_at(PACKED.1).0);
        ($count, TABLE, index!(TABLE))
    }};
}

static CASES: [(u32, Table, Index); 3] =
    [table_and_index!(3), table_and_index!(30), table_and_index!(1000)];

type Lookup<'a> = &'a dyn Fn(u32) -> Option<Entry>;

#[inline(never)]
fn count(lookup: Lookup, offset: u32) -> (u32, Option<Entry>) {
    let before = SYST::get_current();
    let found = black_box(lookup)(offset);
    let ticks = before.wrapping_sub(SYST::get_current()) & SYSTICK_MAX;
    ((10 * ticks + TICKS_PER_TEN_INSTRUCTIONS / 2) / TICKS_PER_TEN_INSTRUCTIONS, found)
}

/// The mean and the most, over every offset, less the cost of calling a function that does nothing.
fn survey(lookup: Lookup, entries: u32) -> (u32, u32) {
    let (overhead, _) = count(&|_| None, 0);
    let (mut total, mut most) = (0, 0);
    for offset in 0..8 * entries {
        let (instructions, found) = count(lookup, offset);
        assert_eq!(found, (offset % 8 < 6).then(|| entry(offset / 8)));
        total += instructions - overhead;
        most = most.max(instructions - overhead);
    }
    (total / (8 * entries), most)
}

#[cortex_m_rt::entry]
fn main() -> ! {
    // SAFETY: nothing else takes the peripherals.
    let mut timer = unsafe { cortex_m::Peripherals::steal() }.SYST;
    timer.set_clock_source(SystClkSource::Core);
    timer.set_reload(SYSTICK_MAX);
    timer.enable_counter();
    while SYST::get_current() == 0 {}

    let ten_more = |_| {
        // SAFETY: `nop` does nothing.
        unsafe { core::arch::asm!(".rept 10", "nop", ".endr", options(nomem, nostack)) };
        None
    };
    assert_eq!(count(&ten_more, 0).0, count(&|_| None, 0).0 + 10, "the clock counts instructions");

    hprintln!("| Entries | `Table`, mean | worst | `Index`, mean | worst |");
    hprintln!("| ---: | ---: | ---: | ---: | ---: |");
    for (entries, table, index) in black_box(&CASES) {
        let table = survey(&|offset| table.lookup(offset), *entries);
        let index = survey(&|offset| index.lookup(offset), *entries);
        hprintln!("| {} | {} | {} | {} | {} |", entries, table.0, table.1, index.0, index.1);
    }
    semihosted::exit(debug::EXIT_SUCCESS)
}
