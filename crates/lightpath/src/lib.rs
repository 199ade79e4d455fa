#![doc = include_str!("../README.md")]
#![no_std]

pub mod blocks;
mod node;
mod shape;
mod store;
mod tree;
mod vector;

pub use blocks::Blocks;
pub use shape::{Compact, Flat, Shape, Side, Uniform};
pub use store::{CellId, Color, Store, StoreMut};
pub use tree::{BlackLeaves, Blackened, Rule, Tree, Violation, Walk};

/// Why a shape or a buffer cannot be made or resized.
///
/// ```
/// use lightpath::{Error, Uniform};
/// assert_eq!(Uniform::try_new(3, 2, 9), Err(Error::Degree { degree: 3 }));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The degree is not a power of two from 2 to 512.
    #[error("the degree must be a power of two from 2 to 512, not {degree}")]
    Degree {
        /// The degree asked for.
        degree: usize,
    },
    /// The height is zero, or so great that a history or a leaf number would overflow.
    #[error("the height must be from 1 to {most} at this degree, not {height}")]
    Height {
        /// The height asked for.
        height: u32,
        /// The greatest height that works.
        most: u32,
    },
    /// The tree has no room for that many leaves.
    #[error("the tree has room for {most} leaves, not {leaves}")]
    Leaves {
        /// The number of leaves asked for.
        leaves: usize,
        /// The greatest number that works.
        most: usize,
    },
    /// The size overflows or the allocator refused it.
    #[error("cannot allocate {len} entries of {entry_size} bytes; ask for fewer")]
    Allocation {
        /// The number of entries asked for.
        len: usize,
        /// The size of one in bytes.
        entry_size: usize,
    },
    /// The memory is the caller's, so its length is fixed.
    #[error("borrowed memory cannot be resized")]
    Borrowed,
}

#[track_caller]
fn or_panic<T>(result: Result<T, Error>) -> T {
    match result {
        Ok(value) => value,
        Err(error) => panic!("{error}"),
    }
}
