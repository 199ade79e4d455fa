// In the reference, these take the place of the links to source files in the README.
//! [`memory`]: crate::memory
//! [`blocks`]: crate::blocks
//! [`bits`]: crate::bits
//! [`bits::Subset`]: crate::bits::Subset
//!
#![doc = include_str!("../README.md")]
#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "alloc")]
extern crate alloc;

pub mod bits;
pub mod blocks;
#[cfg(feature = "plumbing-serde")]
mod forms;
pub mod memory;
#[doc(hidden)]
pub mod plumbing;

/// Why a buffer cannot be made or resized.
///
/// ```
/// # #[cfg(feature = "alloc")] {
/// use lazyblocks::{Error, memory::Buffer};
/// let refusal = Buffer::<u32>::try_new(usize::MAX).unwrap_err();
/// assert_eq!(refusal, Error::Allocation { len: usize::MAX, entry_size: 4 });
/// # }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The size overflows or the allocator refused it.
    #[error("cannot allocate {len} entries of {entry_size} bytes; ask for fewer")]
    Allocation {
        /// The number of entries asked for.
        len: usize,
        /// The size of one in bytes.
        entry_size: usize,
    },
}
