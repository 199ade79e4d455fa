//! The engine over uninitialized memory, behind a safe API.

#[cfg(feature = "alloc")]
mod buffer;
mod cells;
mod iter;
mod memory;
mod prefetch;
mod raw;
mod roots;

#[cfg(feature = "alloc")]
pub use buffer::Buffer;
pub use iter::{Block, Members, Present, Stretch};
pub use memory::Memory;
pub use raw::Blocks;
pub use roots::{Forest, Roots};

/// The bytes of a history, and so the least size of a block.
const LINE: usize = 64;

/// The entries in a block: the least power of two that fills a line. Entries without a size have
/// no room for histories, so they all go in the short last block, which needs none.
const fn block_len<T>() -> usize {
    match size_of::<T>() {
        0 => usize::MAX,
        size => LINE.div_ceil(size).next_power_of_two(),
    }
}
