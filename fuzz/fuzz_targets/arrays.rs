//! Every array of any entry type, on both stores.
#![no_main]

use testkit::oracles::arrays;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| testkit::fuzz(bytes, arrays::run));
