// In the reference, these take the place of the links to source files in the README.
//! [`SparseMap`]: crate::SparseMap
//! [`FolkloreArray`]: crate::FolkloreArray
//! [`Tables`]: crate::Tables
#![cfg_attr(feature = "alloc", doc = "[`BlockPool`]: crate::BlockPool")]
#![cfg_attr(feature = "std", doc = "[`scratch::Map`]: crate::scratch::Map")]
#![cfg_attr(not(feature = "std"), doc = "[`scratch::Map`]: crate")]
//!
#![cfg_attr(feature = "alloc", doc = include_str!("../README.md"))]
#![cfg_attr(not(feature = "alloc"), doc = "Arrays that clear in constant time.")]
#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(test, feature = "std"))]
extern crate std;

mod array;
#[cfg(feature = "serde")]
mod form;
mod jumping;
mod key_table;
mod map;
mod memory;
#[cfg(feature = "alloc")]
pub mod pool;
#[cfg(feature = "std")]
pub mod scratch;
mod tables;
#[cfg(feature = "alloc")]
mod tags;
#[cfg(feature = "testing")]
#[doc(hidden)]
pub mod testing;

pub use array::{FolkloreArray, Iter};
pub use lazyblocks::blocks::{Block, BlockStore, Reach, Stretch};
pub use map::{
    Drain, DrainSorted, Entry, IntoIter, IterMut, Key, Keys, Map, OccupiedEntry, SparseMap,
    VacantEntry, Written,
};
#[cfg(feature = "alloc")]
pub use memory::Owned;
pub use memory::{Allocator, Borrowed, Memory};
#[cfg(feature = "alloc")]
pub use pool::BlockPool;
pub use tables::{Code, Tables, TablesMut};

/// Why an array, a map or a pool cannot be made.
///
/// ```
/// use folklore::{Error, FolkloreArray};
///
/// let error = FolkloreArray::try_over(&mut [0_u8; 3], &mut [0_u8; 5], 0).unwrap_err();
/// assert_eq!(error, Error::TablesTooShort { len: 3, given: 5 });
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The size overflows or the allocator refused it.
    #[error("cannot allocate {len} entries of {entry_size} bytes and their tables; ask for fewer")]
    Allocation {
        /// The number of entries asked for.
        len: usize,
        /// The size of one in bytes.
        entry_size: usize,
    },
    /// The tables have fewer than two words for each entry.
    #[error("{len} entries need two table words each, but there are {given} in all")]
    TablesTooShort {
        /// The number of entries.
        len: usize,
        /// The number of table words given.
        given: usize,
    },
    /// A table word cannot hold every index.
    #[error("table words of {bits} bits can index at most 2^{bits} entries, not {len}")]
    TablesTooNarrow {
        /// The number of entries.
        len: usize,
        /// The width of a table word.
        bits: u32,
    },
    /// A pool would have more blocks than its tags can number.
    #[error("the tags can number the blocks of at most {most} entries, not {len}")]
    TooManyBlocks {
        /// The number of entries asked for.
        len: usize,
        /// The greatest number that works.
        most: usize,
    },
}
