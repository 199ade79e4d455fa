//! The choice dictionary.
#![no_main]

use testkit::oracles::choicedict;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| testkit::fuzz(bytes, choicedict::run));
