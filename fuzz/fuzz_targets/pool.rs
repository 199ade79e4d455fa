//! The pool of blocks, with tags that come round.
#![no_main]

use testkit::oracles::pool;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| testkit::fuzz(bytes, pool::run));
