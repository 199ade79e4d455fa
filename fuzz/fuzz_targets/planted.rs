//! An array with a known fault, to show a finding. It runs only if it is named.
#![no_main]

#[path = "../replay/tests/checker/planted.rs"]
mod oracle;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| replay::fuzz(bytes, oracle::run));
