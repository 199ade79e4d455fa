//! The pieces of serde forms that several crates share.
//!
//! XML and CSV write nothing for an empty list, so each form reads a missing list as an empty one.

pub(crate) mod entries;
pub(crate) mod plain_set;
pub(crate) mod runs;
pub(crate) mod sparse_set;
