//! The rivals, the workloads, and the report on their races.

pub mod cases;
mod matrices;
pub mod report;
mod rivals;
mod task;

pub use rivals::LAYERS;

/// The examples of the manual run as this crate's doctests.
#[cfg(doctest)]
#[doc = concat!(include_str!("../../README.md"), include_str!("../../docs/switching.md"))]
#[doc = include_str!("../../docs/stored.md")]
struct Manual;
