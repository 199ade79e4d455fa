//! The set logic, on a store as a user would write it.
#![no_main]

use testkit::oracles::lazyblocks;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| testkit::fuzz(bytes, lazyblocks::run));
