//! The scratch arrays and sets of one thread, under a budget and a limit.
#![no_main]

use testkit::oracles::threads;

#[global_allocator]
static ALLOCATOR: testkit::StrictAllocator = testkit::StrictAllocator;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| testkit::fuzz(bytes, threads::run));
