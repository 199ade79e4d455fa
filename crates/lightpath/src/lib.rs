// In the reference, these take the place of the links to source files in the README.
//! [`Tree`]: crate::Tree
//! [`Shape`]: crate::Shape
//! [`Store`]: crate::Store
//! [`WordStore`]: crate::WordStore
//! [`Blocks`]: crate::Blocks
//! [`Compact`]: crate::Compact
//! [`Flat`]: crate::Flat
//! [`Uniform`]: crate::Uniform
//!
#![doc = include_str!("../README.md")]
#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "alloc")]
extern crate alloc;

pub mod blocks;
mod node;
mod shape;
mod store;
mod tree;
mod vector;
mod word_store;

pub use blocks::Blocks;
pub use shape::{Compact, Flat, Shape, Side, Uniform};
pub use store::{CellId, Color, Store, StoreMut};
pub use tree::{BlackLeaves, Blackened, LightPath, Rule, Tree, Violation, Walk};
pub use word_store::WordStore;

/// Why a shape, a tree, a color or a buffer cannot be made or resized.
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
    /// The store has fewer cells than the tree has leaves.
    #[error("the tree needs {needed} cells, but the store has {given}")]
    TooFewCells {
        /// The number of leaves.
        needed: usize,
        /// The number of cells.
        given: usize,
    },
    /// A history does not fit in a cell of the store.
    #[error(
        "a history needs {needed} bits (cell_words = {}), but a cell has {given} (cell_words = {})",
        needed.div_ceil(64),
        given / 64
    )]
    CellsTooNarrow {
        /// The bits of a history.
        needed: usize,
        /// The bits of a cell.
        given: usize,
    },
    /// A tree can change its height and its leaves, but not its degrees.
    #[error("a node of degree {old} cannot be resized to one of degree {new}")]
    OtherDegree {
        /// The degree that the tree has.
        old: usize,
        /// The degree asked for.
        new: usize,
    },
    /// The byte is not that of a color.
    #[error("a color is 0, 1 or 2, not {byte}")]
    Color {
        /// The byte given.
        byte: u8,
    },
}
