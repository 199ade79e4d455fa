//! The settings of every `proptest!`.

use proptest::test_runner::{Config, RngSeed};

/// So many `cases`, from a fixed seed. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` override either. A
/// failure prints its shrunk input and comes again in each run, so no file records it.
pub fn seeded(cases: u32) -> Config {
    let rng_seed = RngSeed::Fixed(2017);
    let ours = Config { cases, rng_seed, failure_persistence: None, ..Config::default() };
    proptest::test_runner::contextualize_config(ours)
}
