//! The pool of blocks, with tags that come round.
#![no_main]

#[path = "../../crates/folklore/tests/pool/oracle.rs"]
mod oracle;

libfuzzer_sys::fuzz_target!(
    |script: replay::Script<oracle::Setup, oracle::Operation>| oracle::run(&script)
);
