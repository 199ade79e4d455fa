//! Large words, bit searches and fields.
#![no_main]

use testkit::oracles::wordram;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| testkit::fuzz(bytes, wordram::run));
