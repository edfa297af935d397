//! A firmware-style VM: fixed arrays, one value stack for all frames, no heap.
//!
//! Everything under `vm/` is `no_std`. The package in `firmware/` runs it on Cortex-M.

mod vm;

fn main() {
    print!("{}", vm::program::PROGRAM.handlers());
    vm::demonstrate(&mut |line| println!("{line}"));
}
