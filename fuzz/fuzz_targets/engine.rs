//! The engine, with both recolorings and ranges.
#![no_main]

use testkit::oracles::engine;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| testkit::fuzz(bytes, engine::run));
