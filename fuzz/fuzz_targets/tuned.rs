//! The tuned array, slice and bit set.
#![no_main]

#[path = "../../crates/clearable/tests/tuned/oracle.rs"]
mod oracle;

libfuzzer_sys::fuzz_target!(
    |script: replay::Script<oracle::Setup, oracle::Operation>| oracle::run(&script)
);
