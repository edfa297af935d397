//! How much of the heap a job takes. Counting is off otherwise, so that it slows no timing.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local! {
    /// While counting, the bytes in use and the most that have been.
    static COUNT: Cell<Option<[isize; 2]>> = const { Cell::new(None) };
}

struct Counting;

#[global_allocator]
static HEAP: Counting = Counting;

fn note(freed: usize, taken: usize) {
    if let Some([used, most]) = COUNT.get() {
        let used = used - freed as isize + taken as isize;
        COUNT.set(Some([used, most.max(used)]));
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
    COUNT.set(Some([0; 2]));
    std::hint::black_box(job());
    COUNT.take().map_or(0, |[_, most]| most as usize)
}
