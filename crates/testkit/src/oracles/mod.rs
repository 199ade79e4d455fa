//! The naive models, one for each fuzz target.
//!
//! Each `run` is `#[inline]`, so that it is compiled only into the programs that call it.
#![allow(
    missing_docs,
    missing_debug_implementations,
    clippy::missing_errors_doc,
    clippy::len_without_is_empty
)]

#[cfg(feature = "clearable")]
pub mod arrays;
#[cfg(feature = "lightpath")]
pub mod blocks;
#[cfg(feature = "choicedict")]
pub mod choicedict;
#[cfg(feature = "choicedict")]
pub mod colors;
#[cfg(feature = "lightpath")]
pub mod engine;
#[cfg(feature = "folklore")]
pub mod folklore;
#[cfg(feature = "folklore")]
pub mod folklore_array;
#[cfg(feature = "lazyblocks")]
pub mod lazyblocks;
pub mod planted;
#[cfg(feature = "folklore")]
pub mod pool;
#[cfg(any(feature = "clearable", feature = "choicedict"))]
mod set_model;
#[cfg(feature = "clearable")]
pub mod sets;
#[cfg(feature = "stored")]
pub mod stored;
#[cfg(feature = "clearable")]
pub mod theorem;
#[cfg(feature = "clearable")]
pub mod threads;
#[cfg(feature = "clearable")]
pub mod word_backed;
#[cfg(feature = "wordram")]
pub mod wordram;
