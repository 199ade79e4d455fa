//! The engine, with both recolorings and ranges.
#![no_main]

#[path = "../../crates/lightpath/tests/engine/oracle.rs"]
mod oracle;

libfuzzer_sys::fuzz_target!(
    |script: replay::Script<oracle::Setup, oracle::Operation>| oracle::run(&script)
);
