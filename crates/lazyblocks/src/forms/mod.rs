//! The pieces of serde forms that several crates share.

pub(crate) mod entries;
pub(crate) mod exact;
pub(crate) mod plain_set;
pub(crate) mod runs;
pub(crate) mod sparse_set;
