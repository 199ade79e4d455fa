//! The first part of the crate: tricks on machine words, and words that are larger.

mod double;
#[cfg(feature = "plumbing-serde")]
pub(crate) mod exact;
pub(crate) mod field;
pub(crate) mod large;
pub mod long;
pub(crate) mod ones;
pub mod plain;
mod select;
pub(crate) mod word;
