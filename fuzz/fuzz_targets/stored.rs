//! Any bytes in each serde form, and any words as a stored tree.
#![no_main]

#[path = "../../crates/clearable/tests/stored/oracle.rs"]
mod oracle;

#[global_allocator]
static ALLOCATOR: replay::CountingAllocator = replay::CountingAllocator;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| replay::fuzz(bytes, oracle::run));
