// In the reference, these take the place of the links to source files in the README.
//! [`ChoiceDict`]: crate::ChoiceDict
#![cfg_attr(feature = "alloc", doc = "[`ColorDict`]: crate::ColorDict")]
#![cfg_attr(feature = "serde", doc = "[`serde_sparse`]: crate::serde_sparse")]
//!
#![cfg_attr(feature = "alloc", doc = include_str!("../README.md"))]
#![cfg_attr(not(feature = "alloc"), doc = "A set of small integers that clears in constant time.")]
#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]
#![forbid(unsafe_code)]

#[cfg(feature = "alloc")]
extern crate alloc;

// The reference lists the methods in the order of these modules.
#[cfg(feature = "alloc")]
mod owned;

mod dict;
mod iter;
mod ranges;

mod algebra;
#[cfg(feature = "alloc")]
mod color;
#[cfg(feature = "alloc")]
mod growth;
mod operators;
#[cfg(feature = "petgraph")]
mod petgraph;
#[cfg(feature = "serde")]
mod serde_forms;
#[cfg(feature = "serde")]
pub mod serde_sparse;
mod traits;

pub use algebra::Combination;
#[cfg(feature = "alloc")]
pub use color::{ColorDict, Colored};
pub use dict::{ChoiceDict, words_needed};
pub use iter::{Cursor, Drain, IntoIter, Iter, Range};
#[cfg(feature = "alloc")]
pub use lightpath::blocks::Buffer;
pub use lightpath::blocks::Memory;
pub use ranges::Absent;

/// Why a dictionary cannot be made or enlarged.
///
/// ```
/// use choicedict::{ChoiceDict, Error};
///
/// let error = ChoiceDict::try_over(&mut [], 65).unwrap_err();
/// assert_eq!(error, Error::MemoryTooShort { needed: 2, given: 0 });
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The allocator refused.
    #[error("cannot allocate a universe of {universe} bits; ask for a smaller one")]
    Allocation {
        /// The universe asked for.
        universe: usize,
    },
    /// The caller's memory has fewer bits than the universe.
    #[error("{needed} words of memory are needed, but there are {given}")]
    MemoryTooShort {
        /// The least length that works.
        needed: usize,
        /// The length given.
        given: usize,
    },
    /// The number of colors is not in `2..=16`.
    #[error("there can be 2 to 16 colors, not {colors}")]
    Colors {
        /// The number asked for.
        colors: u8,
    },
}
