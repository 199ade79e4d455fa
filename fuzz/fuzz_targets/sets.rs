//! The bit sets on both stores.
#![no_main]

use testkit::oracles::sets;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| testkit::fuzz(bytes, sets::run));
