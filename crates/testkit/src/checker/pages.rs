//! Counting pages, on Linux. Elsewhere every count is `None`.

use std::fs;

/// Runs `call`, and counts the pages that this thread touched for the first time in it.
pub fn page_faults<T>(call: impl FnOnce() -> T) -> (T, Option<usize>) {
    let count = || {
        let stat = fs::read_to_string("/proc/thread-self/stat").ok()?;
        stat.rsplit_once(')')?.1.split_whitespace().nth(7)?.parse::<usize>().ok()
    };
    map_large_allocations();
    let before = count();
    let outcome = call();
    (outcome, count().zip(before).map(|(after, before)| after - before))
}

/// The bytes of this process's own memory that are resident, after the allocator has returned what
/// is free. Pages that were only read do not count.
pub fn resident_bytes() -> Option<isize> {
    release_free_pages();
    let totals = fs::read_to_string("/proc/self/smaps_rollup").ok()?;
    let line = totals.lines().find_map(|line| line.strip_prefix("Anonymous:"))?;
    Some(1024 * line.trim().strip_suffix(" kB")?.parse::<isize>().ok()?)
}

/// Has the allocator return its free pages, so that the next allocation gets fresh ones.
pub fn release_free_pages() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    malloc_trim(0);
}

/// Once glibc has freed a large allocation, it takes smaller ones from its heap, and zeroes them by
/// hand. A count would then depend on the tests that ran before.
fn map_large_allocations() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        const MMAP_THRESHOLD: i32 = -3;
        mallopt(MMAP_THRESHOLD, 128 << 10);
    }
}

// SAFETY: these are glibc's signatures, and any arguments are allowed.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[allow(unsafe_code)]
unsafe extern "C" {
    safe fn malloc_trim(kept: usize) -> i32;
    safe fn mallopt(parameter: i32, value: i32) -> i32;
}
