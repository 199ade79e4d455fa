//! The engine over uninitialized memory.
#![no_main]

#[path = "../../crates/lightpath/tests/engine/blocks_oracle.rs"]
mod oracle;

libfuzzer_sys::fuzz_target!(
    |script: replay::Script<oracle::Setup, oracle::Operation>| oracle::run(&script)
);
