//! The bit sets on both stores.
#![no_main]

#[path = "../../crates/clearable/tests/sets/oracle.rs"]
mod oracle;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| replay::fuzz(bytes, oracle::run));
