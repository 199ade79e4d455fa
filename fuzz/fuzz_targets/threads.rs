//! The scratch arrays and sets of one thread, under a budget and a limit.
#![no_main]

#[path = "../../crates/clearable/tests/threads/oracle.rs"]
mod oracle;

#[global_allocator]
static ALLOCATOR: replay::StrictAllocator = replay::StrictAllocator;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| replay::fuzz(bytes, oracle::run));
