//! How much of the heap a job takes. Counting is off otherwise, so that it slows no timing.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicIsize};

// All threads share these, since a job may free on one thread what it allocated on another.
static IS_COUNTING: AtomicBool = AtomicBool::new(false);
static USED: AtomicIsize = AtomicIsize::new(0);
static MOST_USED: AtomicIsize = AtomicIsize::new(0);

struct Counting;

#[global_allocator]
static HEAP: Counting = Counting;

fn note(freed: usize, taken: usize) {
    if IS_COUNTING.load(Relaxed) {
        let change = taken as isize - freed as isize;
        MOST_USED.fetch_max(USED.fetch_add(change, Relaxed) + change, Relaxed);
    }
}

// SAFETY: every call goes on to the system's allocator as it is.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        note(0, layout.size());
        unsafe { System.alloc(layout) }
    }
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        note(0, layout.size());
        unsafe { System.alloc_zeroed(layout) }
    }
    unsafe fn realloc(&self, old: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        note(layout.size(), size);
        unsafe { System.realloc(old, layout, size) }
    }
    unsafe fn dealloc(&self, old: *mut u8, layout: Layout) {
        note(layout.size(), 0);
        unsafe { System.dealloc(old, layout) }
    }
}

pub fn peak_bytes<T>(job: impl FnOnce() -> T) -> usize {
    USED.store(0, Relaxed);
    MOST_USED.store(0, Relaxed);
    IS_COUNTING.store(true, Relaxed);
    std::hint::black_box(job());
    IS_COUNTING.store(false, Relaxed);
    MOST_USED.load(Relaxed) as usize
}
