//! The second part of the crate: memory that may never be written, and what is kept in it.

pub mod bits;
pub mod blocks;
pub mod memory;
