//! What the tests, the fuzz targets and the MemorySanitizer program share.
//!
//! Each module of [`oracles`] has a function `run`, which replays a [`Script`] against a naive model.
//! The tests feed it through [`property`], and the fuzz target through [`fuzz`]. A script that fails
//! is shrunk and printed by [`finding`].
#![cfg_attr(not(feature = "checker"), no_std)]

#[cfg(feature = "checker")]
mod checker;
#[cfg(feature = "checker")]
pub mod oracles;
#[cfg(feature = "small-stack")]
pub mod small_stack;

#[cfg(feature = "checker")]
pub use checker::*;
