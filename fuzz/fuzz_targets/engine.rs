//! The engine, with both recolorings and ranges.
#![no_main]

#[path = "../../crates/lightpath/tests/engine/oracle.rs"]
mod oracle;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| replay::fuzz(bytes, oracle::run));
