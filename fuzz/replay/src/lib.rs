//! What the property tests and the fuzz targets share.
//!
//! Each suite has an `oracle.rs` beside its tests, whose `run` replays a [`Script`] against a naive
//! model. The tests feed it from proptest through [`property`], and the fuzz target from libFuzzer.

mod heap;
mod inputs;
mod model;
mod observe;
mod pace;
mod pages;
pub mod sets;

use std::fmt::Debug;

use arbitrary::{Arbitrary, Unstructured};
pub use heap::{CountingAllocator, HeapUse, refusing_above};
pub use inputs::{Garbage, Key, Script, Value};
pub use model::Model;
pub use observe::{panic_message, panics, reach};
pub use pace::{THOROUGH, paced};
pub use pages::{page_faults, release_free_pages, resident_bytes};
use proptest::collection::vec;
use proptest::prelude::any;
use proptest::test_runner::{Config, RngSeed, TestRunner};

/// Calls `run` on `cases` seeded inputs, and demands that they [`reach`] every one of `states`.
///
/// `PROPTEST_CASES` overrides the number and drops that demand.
pub fn property<T: for<'a> Arbitrary<'a> + Debug>(cases: u32, states: &[&str], run: fn(&T)) {
    let overridden = std::env::var_os("PROPTEST_CASES").is_some();
    let config = Config {
        rng_seed: RngSeed::Fixed(2017),
        failure_persistence: None,
        max_shrink_iters: 200,
        ..Config::default()
    };
    let mut runner = TestRunner::new(if overridden { config } else { Config { cases, ..config } });
    let decode =
        |bytes: &[u8]| T::arbitrary(&mut Unstructured::new(bytes)).expect("any bytes decode");
    let outcome = runner.run(&vec(any::<u8>(), 0..800), |bytes| {
        run(&decode(&bytes));
        Ok(())
    });
    if let Err(proptest::test_runner::TestError::Fail(why, bytes)) = &outcome {
        panic!("{why}\n{:?}", decode(bytes));
    }
    outcome.unwrap();
    for state in states {
        assert!(overridden || observe::was_reached(state), "no input reached: {state}");
    }
}

/// Compiles only for a type that can cross threads.
pub const fn assert_send_sync<T: Send + Sync>() {}
