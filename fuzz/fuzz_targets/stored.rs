//! Any bytes in each serde form, and any words as a stored tree.
#![no_main]

use testkit::oracles::stored;

#[global_allocator]
static ALLOCATOR: testkit::CountingAllocator = testkit::CountingAllocator;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| testkit::fuzz(bytes, stored::run));
