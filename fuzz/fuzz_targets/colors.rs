//! The dictionary with colors.
#![no_main]

#[path = "../../crates/choicedict/tests/colors/oracle.rs"]
mod oracle;

libfuzzer_sys::fuzz_target!(
    |script: replay::Script<oracle::Setup, oracle::Operation>| oracle::run(&script)
);
