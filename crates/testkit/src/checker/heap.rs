//! Measuring the heap.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::hint::black_box;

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
    static BUDGET: Cell<isize> = const { Cell::new(isize::MAX) };
}

impl HeapUse {
    /// Runs `call` and says what it used. Like the other checks here, it panics unless
    /// [`CountingAllocator`] or [`StrictAllocator`] is the global allocator.
    pub fn of<T>(call: impl FnOnce() -> T) -> (T, Self) {
        assert_counting();
        USE.set(NOTHING);
        let outcome = call();
        (outcome, USE.get())
    }
}

/// Under any other allocator all counts stay zero, and a check for no allocation could not fail.
fn assert_counting() {
    let before = USE.replace(NOTHING);
    let mut probe = Vec::<u8>::new();
    // A request that a budget refuses is counted too.
    _ = probe.try_reserve_exact(1);
    drop(black_box(probe));
    let seen = USE.replace(before);
    assert!(
        seen.requests > 0,
        "this program checks the heap, so make testkit::CountingAllocator its #[global_allocator]"
    );
}

/// Runs `call` while the [`CountingAllocator`] refuses this thread more than that many `bytes` at once.
pub fn refusing_above<T>(bytes: usize, call: impl FnOnce() -> T) -> T {
    assert_counting();
    LIMIT.set(bytes);
    let outcome = call();
    LIMIT.set(usize::MAX);
    outcome
}

/// As [`HeapUse::of`], while this thread is refused whatever would make it hold over that many
/// `bytes` more than it does now. So what `call` frees, it may allocate again.
pub fn within_budget<T>(bytes: usize, call: impl FnOnce() -> T) -> (T, HeapUse) {
    /// Lifts the budget even after a panic.
    struct Lift;

    impl Drop for Lift {
        fn drop(&mut self) {
            BUDGET.set(isize::MAX);
        }
    }

    let _lift = Lift;
    BUDGET.set(bytes.try_into().unwrap_or(isize::MAX));
    HeapUse::of(call)
}

/// The system allocator, with counts for [`HeapUse::of`].
#[derive(Debug)]
pub struct CountingAllocator;

fn record(old: usize, new: usize, request: impl FnOnce() -> *mut u8) -> *mut u8 {
    let HeapUse { held, requests, largest } = USE.get();
    let is_over_budget = new > old && held.saturating_add_unsigned(new - old) > BUDGET.get();
    // The message of a panic needs memory too.
    let is_refused = (new > LIMIT.get() || is_over_budget) && !std::thread::panicking();
    let outcome = if is_refused { std::ptr::null_mut() } else { request() };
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

    unsafe fn realloc(&self, address: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller meets the same contract.
        record(layout.size(), size, || unsafe { System.realloc(address, layout, size) })
    }

    unsafe fn dealloc(&self, address: *mut u8, layout: Layout) {
        // SAFETY: the caller meets the same contract.
        unsafe { System.dealloc(record(layout.size(), 0, || address), layout) }
    }
}

/// As [`CountingAllocator`], but no address is aligned better than was asked. Each lies that far
/// past a multiple of a greater alignment, so that the most is lost to aligning it by hand.
#[derive(Debug)]
pub struct StrictAllocator;

/// What to ask of the system, so as to skip `layout.align()` bytes of it.
fn padded(layout: Layout) -> Option<Layout> {
    Layout::from_size_align(layout.size() + layout.align(), layout.align().max(64) * 2).ok()
}

// SAFETY: each allocation is the end of one from `System`, which is `layout.size()` long and a multiple
// of `layout.align()` from its start. It goes back with the layout that it came with.
unsafe impl GlobalAlloc for StrictAllocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        record(0, layout.size(), || {
            // SAFETY: the padded layout has a size.
            let start = padded(layout).map(|padded| unsafe { System.alloc(padded) });
            let start = start.filter(|start| !start.is_null());
            start.map_or(std::ptr::null_mut(), |start| start.wrapping_add(layout.align()))
        })
    }

    unsafe fn dealloc(&self, address: *mut u8, layout: Layout) {
        let start = record(layout.size(), 0, || address).wrapping_sub(layout.align());
        if let Some(padded) = padded(layout) {
            // SAFETY: `alloc` got this address from `System`, with this layout.
            unsafe { System.dealloc(start, padded) }
        }
    }
}
