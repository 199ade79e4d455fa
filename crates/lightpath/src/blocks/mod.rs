//! The engine over uninitialized memory, behind a safe API.
//!
//! [`Blocks`] cuts its [`Memory`] into blocks of about a cache line, and makes each a leaf of a
//! tree. It has one tall tree, or many flat ones whose colors are in a table of [`Roots`].

mod block_store;
#[cfg(feature = "alloc")]
mod buffer;
mod cells;
mod inline;
mod memory;
mod raw;
mod root;
mod roots;
mod stamped_roots;

#[cfg(feature = "alloc")]
pub use buffer::Buffer;
pub use inline::Inline;
pub use lazyblocks::blocks::{Block, Stretch};
pub use memory::Memory;
pub use raw::{Blocks, Present, Runs};
pub use root::Root;
pub use roots::{Forest, Roots, trees_needed};
pub use stamped_roots::InlineRoots;
#[cfg(feature = "alloc")]
pub use stamped_roots::RootTable;

/// The most that a write touches beyond its own block. A 16-bit `usize` could not hold it.
const FLOOD_BYTES: u64 = 64 << 10;
