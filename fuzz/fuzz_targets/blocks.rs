//! The engine over uninitialized memory.
#![no_main]

#[path = "../../crates/lightpath/tests/engine/blocks_oracle.rs"]
mod oracle;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| replay::fuzz(bytes, oracle::run));
