//! The rivals, the workloads, and a comparison that takes the rivals in turn in one process.

pub mod cases;
pub mod compare;
pub mod contest;
pub mod report;
mod rivals;

/// The examples of the manual run as this crate's doctests.
#[cfg(doctest)]
#[doc = concat!(include_str!("../../README.md"), include_str!("../../docs/switching.md"))]
struct Manual;
