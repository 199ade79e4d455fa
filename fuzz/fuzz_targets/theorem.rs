//! Theorem 1 in all representations, and on damaged memory.
#![no_main]

#[path = "../../crates/clearable/tests/theorem/oracle.rs"]
mod oracle;

libfuzzer_sys::fuzz_target!(
    |script: replay::Script<oracle::Setup, oracle::Operation>| oracle::run(&script)
);
