//! The dictionary with colors.
#![no_main]

use testkit::oracles::colors;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| testkit::fuzz(bytes, colors::run));
