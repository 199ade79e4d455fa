//! Measuring the heap.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

/// What one thread asked of the allocator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HeapUse {
    /// The bytes allocated and not freed.
    pub held: isize,
    /// The number of requests.
    pub requests: usize,
    /// The size of the largest.
    pub largest: usize,
}

const NOTHING: HeapUse = HeapUse { held: 0, requests: 0, largest: 0 };

thread_local! {
    static USE: Cell<HeapUse> = const { Cell::new(NOTHING) };
    static LIMIT: Cell<usize> = const { Cell::new(usize::MAX) };
}

impl HeapUse {
    /// Runs `call` and says what it used. [`CountingAllocator`] must be the global allocator.
    pub fn of<T>(call: impl FnOnce() -> T) -> (T, Self) {
        USE.set(NOTHING);
        (call(), USE.get())
    }
}

/// Runs `call` while the [`CountingAllocator`] refuses this thread more than that many `bytes` at once.
pub fn refusing_above<T>(bytes: usize, call: impl FnOnce() -> T) -> T {
    LIMIT.set(bytes);
    let outcome = call();
    LIMIT.set(usize::MAX);
    outcome
}

/// The system allocator, with counts for [`HeapUse::of`].
#[derive(Debug)]
pub struct CountingAllocator;

fn record(old: usize, new: usize, request: impl FnOnce() -> *mut u8) -> *mut u8 {
    let outcome = if new > LIMIT.get() { std::ptr::null_mut() } else { request() };
    let HeapUse { held, requests, largest } = USE.get();
    let change = if new > 0 && outcome.is_null() { 0 } else { new as isize - old as isize };
    USE.set(HeapUse {
        held: held + change,
        requests: requests + usize::from(new > 0),
        largest: largest.max(new),
    });
    outcome
}

// SAFETY: every call goes to `System` unchanged or is refused, and counting neither allocates nor panics.
unsafe impl GlobalAlloc for CountingAllocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller meets the same contract.
        record(0, layout.size(), || unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller meets the same contract.
        record(0, layout.size(), || unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller meets the same contract.
        record(layout.size(), size, || unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller meets the same contract.
        unsafe { System.dealloc(record(layout.size(), 0, || block), layout) }
    }
}
