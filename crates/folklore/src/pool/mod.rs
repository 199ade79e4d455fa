//! The folklore method on whole cache lines.

mod iter;
pub(crate) mod lent;
mod raw;

pub use iter::{Runs, Sorted};
pub use raw::BlockPool;
use wordram::memory::line_len;

use crate::tags::Width;

/// The number that a [`BlockPool`] keeps for each block: `u8`, `u16` or `u32`. This trait is sealed.
///
/// A pool has at most half as many blocks as there are tags.
pub trait Tag: Width {}

impl Tag for u8 {}
impl Tag for u16 {}
impl Tag for u32 {}

/// An entry of 32 bytes or more gets a tag of its own, so that a first write fills no other entry.
const fn block_len<T>() -> usize {
    if size_of::<T>() >= 32 { 1 } else { line_len::<T>() }
}
