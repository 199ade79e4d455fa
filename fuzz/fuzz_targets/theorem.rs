//! Theorem 1 in all representations, and on damaged memory.
#![no_main]

use testkit::oracles::theorem;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| testkit::fuzz(bytes, theorem::run));
