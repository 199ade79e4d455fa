//! The folklore array, owned and on garbage.
#![no_main]

#[path = "../../crates/folklore/tests/array/oracle.rs"]
mod oracle;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| replay::fuzz(bytes, oracle::run));
