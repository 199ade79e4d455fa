//! The second part of the crate: memory that may never be written, and what is kept in it.

pub mod bits;
pub mod blocks;
#[cfg(feature = "plumbing-serde")]
pub(crate) mod entries_form;
pub mod memory;
#[cfg(feature = "plumbing-serde")]
pub(crate) mod runs_form;
