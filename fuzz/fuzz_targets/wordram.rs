//! Large words, bit searches and fields.
#![no_main]

#[path = "../../crates/wordram/tests/words/oracle.rs"]
mod oracle;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| replay::fuzz(bytes, oracle::run));
