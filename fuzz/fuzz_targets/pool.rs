//! The pool of blocks, with tags that come round.
#![no_main]

#[path = "../../crates/folklore/tests/pool/oracle.rs"]
mod oracle;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| replay::fuzz(bytes, oracle::run));
