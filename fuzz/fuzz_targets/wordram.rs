//! Large words, bit searches and fields.
#![no_main]

#[path = "../../crates/wordram/tests/words/oracle.rs"]
mod oracle;

libfuzzer_sys::fuzz_target!(|script: replay::Script<u8, oracle::Operation>| oracle::run(&script));
