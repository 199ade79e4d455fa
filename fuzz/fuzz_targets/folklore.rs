//! The map: owned, with tags that come round, and on garbage.
#![no_main]

use testkit::oracles::folklore;

#[global_allocator]
static ALLOCATOR: testkit::CountingAllocator = testkit::CountingAllocator;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| testkit::fuzz(bytes, folklore::run));
