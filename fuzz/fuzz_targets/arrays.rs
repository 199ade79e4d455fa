//! Every array of any entry type, on both stores.
#![no_main]

#[path = "../../crates/clearable/tests/arrays/oracle.rs"]
mod oracle;

libfuzzer_sys::fuzz_target!(
    |script: replay::Script<oracle::Setup, oracle::Operation>| oracle::run(&script)
);
