//! The dictionary with colors.
#![no_main]

#[path = "../../crates/choicedict/tests/colors/oracle.rs"]
mod oracle;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| replay::fuzz(bytes, oracle::run));
