//! Packed and function-initialized arrays.
#![no_main]

#[path = "../../crates/clearable/tests/word_backed/oracle.rs"]
mod oracle;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| replay::fuzz(bytes, oracle::run));
