//! Takes rivals in turn in one process, for the benchmarks and the real clients.

mod compare;
mod contest;
pub mod headline;
pub mod markdown;

pub use compare::{Effort, Measurement, Spread, compare};
pub use contest::{Contest, Entrant, Outcome, Runner, Seed, timed};
/// A program that reports memory makes this its global allocator.
pub use testkit::CountingAllocator;
pub use testkit::release_free_pages;

/// The geometric mean of `values`.
pub fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let logarithms = Vec::from_iter(values.into_iter().map(f64::ln));
    (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp()
}
