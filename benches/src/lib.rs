//! The rivals, the workloads, and a comparison that takes the rivals in turn in one process.

pub mod cases;
pub mod compare;
pub mod contest;
pub mod report;
mod rivals;
