//! The first part of the crate: tricks on machine words, and words that are larger.

pub(crate) mod field;
pub(crate) mod large;
pub mod long;
pub(crate) mod ones;
pub mod plain;
pub(crate) mod word;
