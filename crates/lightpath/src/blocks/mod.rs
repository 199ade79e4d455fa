//! The engine over uninitialized memory, behind a safe API.

#[cfg(feature = "alloc")]
mod buffer;
mod cells;
mod members;
mod memory;
mod raw;
mod root;
mod roots;
mod store;

#[cfg(feature = "alloc")]
pub use buffer::Buffer;
pub use members::Members;
pub use memory::Memory;
pub use raw::{Blocks, Present, Runs};
pub use root::Root;
pub use roots::{Forest, Roots, trees_needed};
pub use wordram::blocks::{Block, Stretch};

/// The most that a write touches beyond its own block.
const FLOOD_BYTES: usize = 64 << 10;
