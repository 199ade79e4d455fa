//! The choice dictionary.
#![no_main]

#[path = "../../crates/choicedict/tests/dict/oracle.rs"]
mod oracle;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| replay::fuzz(bytes, oracle::run));
