//! Theorem 1 in all representations, and on damaged memory.
#![no_main]

#[path = "../../crates/clearable/tests/theorem/oracle.rs"]
mod oracle;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| replay::fuzz(bytes, oracle::run));
