//! Telling one builder's handlers from every other's, living or dropped.

use alloc::boxed::Box;

/// The address sets apart builders that live at the same time, and the serial number those that
/// follow one another. Where there is no compare-and-swap, neither is enough alone.
#[derive(Debug)]
pub(super) struct Identity {
    address: Box<u8>,
    serial: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Stamp(usize, usize);

impl Identity {
    pub fn stamp(&self) -> Stamp {
        Stamp((&raw const *self.address).addr(), self.serial)
    }
}

impl Default for Identity {
    fn default() -> Self {
        Self { address: Box::default(), serial: next_serial() }
    }
}

#[cfg(target_has_atomic = "ptr")]
fn next_serial() -> usize {
    use core::sync::atomic::{AtomicUsize, Ordering};
    static NEXT: AtomicUsize = AtomicUsize::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

#[cfg(not(target_has_atomic = "ptr"))]
fn next_serial() -> usize {
    // No stable `cfg` tells whether atomic loads and stores exist. Where they do, as on a
    // Cortex-M0, the glob hides this stand-in.
    struct AtomicUsize;
    #[allow(dead_code)]
    impl AtomicUsize {
        const fn new(_: usize) -> Self {
            Self
        }
        fn load<O>(&self, _: O) -> usize {
            0
        }
        fn store<O>(&self, _: usize, _: O) {}
    }
    {
        use core::sync::atomic::*;
        static NEXT: AtomicUsize = AtomicUsize::new(0);
        let serial = NEXT.load(Ordering::Relaxed);
        NEXT.store(serial.wrapping_add(1), Ordering::Relaxed);
        serial
    }
}
