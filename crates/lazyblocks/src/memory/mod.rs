//! Memory that may never be written, and the cache lines that it is cut into.

#[cfg(feature = "alloc")]
pub(crate) mod allocation;
#[cfg(feature = "alloc")]
mod buffer;
pub(crate) mod raw;

#[cfg(feature = "alloc")]
pub use self::{allocation::Allocation, buffer::Buffer};
pub use raw::{fill, prefetch};

/// The bytes of a cache line.
pub const LINE: usize = 64;

/// The least power of two of entries that fills a line; `usize::MAX` for entries without a size.
///
/// ```
/// use lazyblocks::memory::line_len;
/// assert_eq!([line_len::<u32>(), line_len::<[u8; 20]>(), line_len::<[u8; 99]>()], [16, 4, 1]);
/// ```
pub const fn line_len<T>() -> usize {
    match size_of::<T>() {
        0 => usize::MAX,
        size => LINE.div_ceil(size).next_power_of_two(),
    }
}
