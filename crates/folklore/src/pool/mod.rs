//! The folklore method on whole cache lines.

mod iter;
pub(crate) mod raw;
mod view;

pub use iter::{Runs, Sorted};
use lazyblocks::memory::line_len;
pub use raw::BlockPool;

pub use crate::memory::Source;
pub use crate::tags::Tag;

/// An entry of 32 bytes or more gets a tag of its own, so that a first write fills no other entry.
const fn block_len<T>() -> usize {
    if size_of::<T>() >= 32 { 1 } else { line_len::<T>() }
}
