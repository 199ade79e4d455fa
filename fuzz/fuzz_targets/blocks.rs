//! The engine over uninitialized memory.
#![no_main]

use testkit::oracles::blocks;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| testkit::fuzz(bytes, blocks::run));
