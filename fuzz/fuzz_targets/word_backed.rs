//! Packed and function-initialized arrays.
#![no_main]

use testkit::oracles::word_backed;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| testkit::fuzz(bytes, word_backed::run));
