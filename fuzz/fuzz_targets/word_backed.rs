//! Packed and function-initialized arrays.
#![no_main]

#[path = "../../crates/clearable/tests/word_backed/oracle.rs"]
mod oracle;

libfuzzer_sys::fuzz_target!(
    |script: replay::Script<oracle::Setup, oracle::Operation>| oracle::run(&script)
);
