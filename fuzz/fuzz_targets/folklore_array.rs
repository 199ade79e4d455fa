//! The folklore array, owned and on garbage.
#![no_main]

use testkit::oracles::folklore_array;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| testkit::fuzz(bytes, folklore_array::run));
