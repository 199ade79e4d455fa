//! An array with a known fault, to show a finding. It runs only if it is named.
#![no_main]

use testkit::oracles::planted;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| testkit::fuzz(bytes, planted::run));
