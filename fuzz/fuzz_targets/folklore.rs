//! The folklore array, owned and on garbage.
#![no_main]

#[path = "../../crates/folklore/tests/array/oracle.rs"]
mod oracle;

libfuzzer_sys::fuzz_target!(
    |script: replay::Script<oracle::Setup, oracle::Operation>| oracle::run(&script)
);
